"""The rule on who signed."""

from collections.abc import Iterator
from itertools import combinations
from typing import TYPE_CHECKING, Annotated, Self, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from shosa.checks import Flag, InputModel, Text, entry
from shosa.checks.common import as_list
from shosa.report.roles import ROLES, known_role
from shosa.review.conditions import one_of
from shosa.review.findings import Finding
from shosa.review.keys import Names
from shosa.review.names import role_name
from shosa.review.rule import ReviewedReport, review_rule

if TYPE_CHECKING:
    from shosa.review.verification import Signature

Role: TypeAlias = Annotated[str, AfterValidator(known_role)]


class Signatures(InputModel):
    roles: Annotated[tuple[Role, ...], BeforeValidator(as_list), Field(min_length=1)] = entry(
        "Roles", default=ROLES, help="Each must be signed by a trusted key."
    )
    different_people: Flag = entry("Signed by different people", default=True)
    in_order: Flag = entry("Order of signing", default=True, help="In the order of `roles`.")
    time_stamped: Flag = entry("Time stamp", default=False, help="Each needs a trusted time stamp.")
    revocation_checked: Flag = entry(
        "Revocation checked", default=False, help="Each certificate must be shown not to have been revoked."
    )
    archived: Flag = entry("Archived", default=False, help="A trusted archive time stamp must cover each.")
    signers: dict[Role, Names] = entry(
        "Signers", default={}, help="Who may sign in a role: names, or SHA-256 fingerprints of certificates."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len(set(self.roles)) < len(self.roles):
            raise ValueError("roles names a role twice")
        if unasked := [role for role in self.signers if role not in self.roles]:
            raise ValueError(f"signers names '{unasked[0]}', which is not among the roles. Add it there")
        return self


@review_rule("signatures", title=Text("Required signatures"), whole_report=True)
def signatures(settings: Signatures, report: ReviewedReport) -> Iterator[Finding]:
    """The named roles must be signed by trusted keys."""
    signed = [signature for signature in report.verification.signatures if signature.role in settings.roles]
    for role in settings.roles:
        subject, found = Text("Signature: {role}", role=role_name(role)), [item for item in signed if item.role == role]
        if not found:
            yield Finding(met=False, subject=subject, value=Text("not signed"), limit=Text("a trusted signer"))
        for signature in found:
            yield from _judged(signature, subject, settings)
    if settings.different_people:
        for first, second in combinations(signed, 2):
            yield Finding(
                met=first.key_fingerprint != second.key_fingerprint and first.subject != second.subject,
                subject=Text(
                    "Signers: {first} and {second}", first=role_name(first.role), second=role_name(second.role)
                ),
                value=f"{first.signer}, {second.signer}",
                limit=Text("different people"),
            )
    if settings.in_order and len(signed) > 1:
        # By their places in the file, which no signer's clock can change.
        order = [signature.role for signature in signed]
        wanted = sorted(order, key=settings.roles.index)
        yield Finding(
            met=order == wanted, subject=Text("Order of signing"), value=" → ".join(order), limit=" → ".join(wanted)
        )


def _judged(signature: "Signature", subject: Text, settings: Signatures) -> Iterator[Finding]:
    yield Finding(
        met=signature.intact and signature.trusted,
        subject=subject,
        value=signature.signer,
        limit=Text("a trusted signer"),
        remark=" ".join(signature.problems) or None,
    )
    if allowed := settings.signers.get(signature.role):
        fingerprints = [_digits(name) for name in allowed]
        met = signature.signer in allowed or _digits(signature.fingerprint) in fingerprints
        yield Finding(met=met, subject=subject, value=signature.signer, limit=one_of(*allowed))
    role, stamped = role_name(signature.role), signature.time_stamped or signature.archived
    for wanted, met, what in (
        (settings.time_stamped, stamped, Text("Trusted time stamp: {role}", role=role)),
        (settings.revocation_checked, signature.revocation_checked, Text("Revocation checked: {role}", role=role)),
        (settings.archived, signature.archived, Text("Archive time stamp: {role}", role=role)),
    ):
        if wanted:
            yield Finding(met=met, subject=what, value=met, limit=True)


def _digits(fingerprint: str) -> str:
    return fingerprint.replace(":", "").replace(" ", "").lower()
