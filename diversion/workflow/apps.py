from django.apps import AppConfig


class WorkflowConfig(AppConfig):
    name = "diversion.workflow"

    def ready(self) -> None:
        from diversion.directory import signals

        from . import receivers

        signals.hospital_leaving.connect(receivers.release_hospital)
        signals.hospitals_changed.connect(receivers.recount_hospitals)
