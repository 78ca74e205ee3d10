"""The account pages' forms; allauth's are reworded in the portal's voice."""

from typing import Any

from allauth.account import forms as allauth
from allauth.mfa.webauthn import forms as webauthn
from django import forms
from django.conf import settings

from diversion.policy.spans import describe_span

_NEW_PASSWORD = {
    "password1": ("Password", "At least 12 characters. A few unrelated words work well."),
    "password2": ("Password again", ""),
}


class Reworded(forms.Form):
    # For each field, its label and its hint.
    wording: dict[str, tuple[str, str]] = {}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            field.widget.attrs.pop("placeholder", None)
            if name in self.wording:
                field.label, field.help_text = self.wording[name]


class SignInForm(Reworded, allauth.LoginForm):
    wording = {
        "password": ("Password", ""),
        "remember": (
            "This is my own phone or computer",
            f"Stay signed in for {settings.OWN_DEVICE_LIFE.days} days. A shared workstation signs "
            f"out after {describe_span(settings.SHARED_DEVICE_IDLE)} without use.",
        ),
    }


class SetPasswordForm(Reworded, allauth.SetPasswordForm):
    wording = _NEW_PASSWORD


class ResetPasswordForm(Reworded, allauth.ResetPasswordKeyForm):
    wording = _NEW_PASSWORD


class ChangePasswordForm(Reworded, allauth.ChangePasswordForm):
    wording = {
        "oldpassword": ("Current password", ""),
        "password1": ("New password", _NEW_PASSWORD["password1"][1]),
        "password2": ("New password again", ""),
    }


def _whole_credential(value: object) -> None:
    # allauth lets the KeyError of a credential without these escape as a server error.
    if not (isinstance(value, dict) and value.keys() >= {"id", "rawId", "response"}):
        raise forms.ValidationError("The browser did not send a passkey.")


class PasskeyForm(forms.Form):
    credential = forms.JSONField(widget=forms.HiddenInput, validators=[_whole_credential])


class PasskeySignInForm(PasskeyForm, webauthn.LoginWebAuthnForm):
    pass


class PasskeyStepForm(PasskeyForm, webauthn.AuthenticateWebAuthnForm):
    pass


class PasskeyConfirmForm(PasskeyForm, webauthn.ReauthenticateWebAuthnForm):
    pass


class AddPasskeyForm(Reworded, PasskeyForm, webauthn.AddWebAuthnForm):
    wording = {
        "name": ("Name", "So that you know it later, such as “My phone”."),
        "passwordless": (
            "Let this passkey sign me in without my password",
            "The device will ask for your fingerprint, face or device code.",
        ),
    }


def _pin_field(label: str, help_text: str = "") -> forms.CharField:
    # A shared browser must not be led to offer this PIN to the next person.
    attrs = {"inputmode": "numeric", "autocomplete": "off", "class": "input-medium"}
    return forms.CharField(label=label, help_text=help_text, widget=forms.PasswordInput(attrs))


class PinForm(forms.Form):
    pin = _pin_field("New PIN", "6 to 12 digits. Not your badge number or birthday.")
    pin_again = _pin_field("New PIN again")

    def clean_pin_again(self) -> str:
        again = self.cleaned_data["pin_again"]
        if again != self.cleaned_data.get("pin", again):
            raise forms.ValidationError("The two PINs differ. Type the same one twice.")
        return again
