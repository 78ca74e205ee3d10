from pathlib import Path

from diversion.workflow.states import TRANSITIONS


def test_the_docs_draw_the_table_of_transitions():
    moves = [
        f"    {state} --> {target}: {cause}"
        for state, targets in TRANSITIONS.items()
        for target, cause in targets.items()
    ]
    diagram = "\n".join(["stateDiagram-v2", "    [*] --> pending: request", *moves])
    page = Path(__file__).parents[2] / "docs" / "architecture.md"
    assert f"```mermaid\n{diagram}\n```" in page.read_text("utf-8")
