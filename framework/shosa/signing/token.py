"""Signing with a key that never leaves its smart card or token."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any

from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from pyhanko.sign import signers

from shosa.base.errors import InputError, ShosaError
from shosa.report.reading import printable
from shosa.signing.certificates import common_name, lineage, to_asn1, unfit_to_sign
from shosa.signing.token_address import MODULE_VARIABLE, PIN_VARIABLE, TokenAddress

try:
    import pkcs11
    from pkcs11 import Attribute, ObjectClass, TokenFlag
    from pyhanko.sign.pkcs11 import PKCS11Signer
except ImportError:
    raise ShosaError(
        "A smart card or token needs python-pkcs11, which is not installed. Install Shosa with its extra 'token', "
        "or run: pip install python-pkcs11"
    ) from None


def pin_prompt(uri: str) -> str | None:
    """What to ask the user, or None if the token needs no PIN from this computer."""
    with _explained():
        token = _find_token(TokenAddress.parse(uri))
        if not _needs_pin(token):
            return None
        last = " (the last try before it locks)" if token.flags & TokenFlag.USER_PIN_FINAL_TRY else ""
        return f"PIN for '{printable(token.label)}'{last}: "


class TokenKey:
    """Logs in on construction, to find what is wrong at once, and again to sign. A PIN is never tried twice in vain."""

    def __init__(self, uri: str, pin: str | None) -> None:
        self._address = TokenAddress.parse(uri)
        self._pin = os.environ.get(PIN_VARIABLE) if pin is None else pin
        with self._session() as session:
            held = _certificates(session)
            self._identity, self.certificate = self._choose(session, held)
        self._chain = lineage(self.certificate, [certificate for _, certificate in held])
        if not isinstance(self.certificate.public_key(), rsa.RSAPublicKey | ec.EllipticCurvePublicKey):
            raise InputError("The token's key must be an RSA or elliptic-curve key.")
        if fault := unfit_to_sign(self.certificate, datetime.now(UTC)):
            raise InputError(f"{fault} Use another key.")

    @contextmanager
    def signer(self) -> Iterator[signers.Signer]:
        with self._session() as session:
            key = session.get_key(ObjectClass.PRIVATE_KEY, id=self._identity)
            yield PKCS11Signer(
                session,
                signing_cert=to_asn1(self.certificate),
                ca_chain=[*map(to_asn1, self._chain)],
                key_id=self._identity,
                # Many cards sign a ready digest with an elliptic curve, and compute none.
                use_raw_mechanism=isinstance(self.certificate.public_key(), ec.EllipticCurvePublicKey),
                base_sign_kwargs={"pin": self._pin} if self._pin and _asks_each_time(key) else None,
            )

    @contextmanager
    def _session(self) -> Iterator[Any]:
        with _explained():
            token = _find_token(self._address)
            pin: object = pkcs11.PROTECTED_AUTH if token.flags & TokenFlag.PROTECTED_AUTHENTICATION_PATH else None
            if _needs_pin(token) and not (pin := self._pin):
                raise InputError(f"'{printable(token.label)}' needs its PIN. Set {PIN_VARIABLE}, or run in a terminal.")
            with token.open(user_pin=pin) as session:
                yield session

    def _choose(self, session: Any, held: list[tuple[Any, x509.Certificate]]) -> tuple[bytes, x509.Certificate]:
        """A key and its certificate share an id. Either may bear the label."""
        keys = list(session.get_objects({Attribute.CLASS: ObjectClass.PRIVATE_KEY, Attribute.SIGN: True}))
        pairs = [(key, stored, found) for key in keys for stored, found in held if stored[Attribute.ID] == key.id]
        label, identity = self._address.label, self._address.identity
        chosen = [
            (key.id, certificate)
            for key, stored, certificate in pairs
            if label in (None, key.label, stored[Attribute.LABEL]) and identity in (None, key.id)
        ]
        # A renewed certificate may lie beside the old one, and a key for logging in beside that for signing.
        chosen = [pair for pair in chosen if not unfit_to_sign(pair[1], datetime.now(UTC))] or chosen
        if len({key_id for key_id, _ in chosen}) == 1:
            return max(chosen, key=lambda pair: pair[1].not_valid_after_utc)
        if not pairs:
            raise InputError("The token holds no signing key together with its certificate.")
        raise InputError(
            f"{'Several keys fit' if chosen else 'No key fits'} the URI. Add the id or the object of one of these:",
            *(
                f"  id={''.join(f'%{byte:02x}' for byte in key.id)};object={printable(key.label)} "
                f"({common_name(certificate.subject)})"
                for key, _, certificate in pairs
            ),
        )


def _find_token(address: TokenAddress) -> Any:
    try:
        library = pkcs11.lib(address.module)
    except (pkcs11.PKCS11Error, OSError, RuntimeError) as error:
        raise InputError(
            f"{address.module} cannot be loaded as a PKCS#11 library ({printable(error) or type(error).__name__}). "
            f"Check module-path or {MODULE_VARIABLE}."
        ) from None
    present = [slot.get_token() for slot in library.get_slots(token_present=True)]
    present = [token for token in present if token.flags & TokenFlag.TOKEN_INITIALIZED]
    matching = [token for token in present if address.token.items() <= _described(token).items()]
    if len(matching) == 1:
        return matching[0]
    if not present:
        raise InputError("No token was found. Is the card in its reader?")
    raise InputError(
        f"{'Several tokens fit' if matching else 'No token fits'} the URI. Name one of these:",
        *(printable("  token={token};serial={serial}".format_map(_described(token))) for token in present),
    )


def _described(token: Any) -> dict[str, str]:
    return {
        "token": token.label,
        "serial": token.serial.decode(errors="replace").strip(),
        "manufacturer": token.manufacturer_id,
        "model": token.model,
        "slot-id": str(token.slot.slot_id),
    }


def _needs_pin(token: Any) -> bool:
    return bool(token.flags & TokenFlag.LOGIN_REQUIRED and not token.flags & TokenFlag.PROTECTED_AUTHENTICATION_PATH)


def _asks_each_time(key: Any) -> bool:
    try:
        return bool(key[Attribute.ALWAYS_AUTHENTICATE])
    except pkcs11.AttributeTypeInvalid:
        return False


def _certificates(session: Any) -> list[tuple[Any, x509.Certificate]]:
    found = []
    for stored in list(session.get_objects({Attribute.CLASS: ObjectClass.CERTIFICATE})):
        try:
            found.append((stored, x509.load_der_x509_certificate(stored[Attribute.VALUE])))
        except (ValueError, x509.InvalidVersion):
            continue
    return found


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (pkcs11.PinIncorrect, pkcs11.PinInvalid, pkcs11.PinLenRange):
        raise InputError("The PIN is wrong. Take care: a token locks after a few wrong tries.") from None
    except (pkcs11.PinLocked, pkcs11.PinExpired):
        raise InputError("The token's PIN is locked or has expired. Reset it with the issuer's own program.") from None
    except pkcs11.PKCS11Error as error:
        raise ShosaError(f"The token failed ({type(error).__name__}). Nothing was signed.") from None
