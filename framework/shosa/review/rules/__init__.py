"""The rules that every policy can name."""

from shosa.review.rules import codes, contents, margins, ranges, signatures

BUILT_IN_RULES = (
    contents.required_checks,
    contents.allowed_checks,
    contents.methods,
    contents.factor_sets,
    codes.required_factor_sets,
    contents.plugins,
    contents.no_recalled_values,
    contents.no_warnings,
    margins.safety_factor,
    margins.reliability_index,
    margins.failure_probability,
    margins.samples,
    ranges.input_range,
    ranges.value_range,
    signatures.signatures,
)
