"""What other PAdES programs do to a report, by way of pyHanko with its own defaults."""

import io

from asn1crypto import crl, ocsp
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers, timestamps
from pyhanko.sign.validation import DocumentSecurityStore

from support.authority import loopback, time_service


def _writer(content, change):
    writer = IncrementalPdfFileWriter(io.BytesIO(content))
    if change:
        change(writer)
    return writer


def signed_elsewhere(content, person, name, *, change=None, where=None, **details):
    """`where` is the page and rectangle of a new field's stamp. `change` is made in the same update."""
    field = where and fields.SigFieldSpec(name, on_page=where[0], box=where[1])
    key = signers.SimpleSigner.load_pkcs12(person.key, prefer_pss=details.pop("pss", False))
    details = signers.PdfSignatureMetadata(name, **{"subfilter": fields.SigSeedSubFilter.PADES} | details)
    signer = signers.PdfSigner(details, key, new_field_spec=field)
    return signer.sign_pdf(_writer(content, change)).getvalue()


def stamped_elsewhere(content, keeper, *, when=None, change=None, name=None, digest="sha256"):
    """With a document time stamp."""
    with loopback(time_service(keeper, when=when)) as (address, _):
        stamper = signers.PdfTimeStamper(timestamps.HTTPTimeStamper(address, timeout=60), name)
        return stamper.timestamp_pdf(_writer(content, change), digest).getvalue()


def with_validation_data(content, *, lists=(), responses=(), change=None):
    """With the files `lists` and the OCSP `responses` appended, under no signature."""
    writer, output = _writer(content, change), io.BytesIO()
    encoded = (x509.load_pem_x509_crl(path.read_bytes()).public_bytes(Encoding.DER) for path in lists)
    DocumentSecurityStore.supply_dss_in_writer(
        writer, None, crls=[*map(crl.CertificateList.load, encoded)], ocsps=[*map(ocsp.OCSPResponse.load, responses)]
    )
    writer.write(output)
    return output.getvalue()
