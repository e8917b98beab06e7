"""Reading a policy file."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeVar

from pydantic import ValidationError

from shosa.base.errors import InputError, PluginError, suggest
from shosa.base.files import DiskFiles
from shosa.checks import Flag, InputContext, InputModel, Registry, Wording, entry
from shosa.project.problems import describe, key_text
from shosa.project.toml_text import parse_toml, toml_value
from shosa.review.recomputation import Enough
from shosa.review.rule import ReviewRule
from shosa.review.rules import BUILT_IN_RULES
from shosa.review.scope import Scope

POLICY_FORMAT = 1
_TOP_LEVEL_KEYS = ("format", "policy", "rules")

Model = TypeVar("Model", bound=InputModel)


class PolicyTable(InputModel):
    title: str | None = entry("Title", default=None)
    recompute: Flag = entry("Recomputation", default=False, help="Every report must be confirmed by a rerun.")
    numbers: Literal["confirmed", "values_agree", "verdicts_stand"] | None = entry(
        "Recomputation: numbers", default=None
    )
    pages: Literal["identical", "equivalent", "text_agrees", "unconfirmed"] | None = entry(
        "Recomputation: pages", default=None
    )


@dataclass(frozen=True)
class Demand:
    """One `[[rules]]` table. `name` is what its findings are called by."""

    name: str
    rule: ReviewRule
    scope: Scope
    settings: InputModel
    typed: str


@dataclass(frozen=True)
class Policy:
    file: str
    content: bytes
    title: str
    recompute: bool
    demands: tuple[Demand, ...]
    warnings: tuple[Wording, ...]
    enough: Enough

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


def known_rules(registry: Registry) -> dict[str, ReviewRule]:
    """The built-in rules and those of plugins, by id."""
    rules = {rule.id: rule for rule in BUILT_IN_RULES}
    for id, (plugin, rule) in registry.collect("shosa_review_rules", ReviewRule, key=lambda rule: rule.id).items():
        if "." not in id:
            raise PluginError(f"Plugin '{plugin}' registers the review rule '{id}'. Name it like '{plugin}.{id}'.")
        rules[id] = rule
    return rules


def read_policy(path: Path, registry: Registry) -> Policy:
    """Raises `InputError`, listing all that is wrong."""
    context = InputContext(files=DiskFiles(path.parent), registry=registry)
    content = context.files.read(path.name)
    data = parse_toml(content, path.name, warnings=context.warnings)
    if type(data.get("format")) is not int or data["format"] < 1:
        raise InputError(f"{path.name}: format: the file must begin with the line 'format = {POLICY_FORMAT}'.")
    if data["format"] > POLICY_FORMAT:
        raise InputError(f"{path.name}: format {data['format']} needs a newer Shosa; this one reads {POLICY_FORMAT}.")
    problems = [f"{key}: unknown key. {suggest(key, _TOP_LEVEL_KEYS)}" for key in data if key not in _TOP_LEVEL_KEYS]
    table = _validated(PolicyTable, data.get("policy", {}), context, "policy", problems)
    demands = tuple(_demands(data.get("rules"), context, problems))
    if problems or table is None:
        raise InputError(*(f"{path.name}: {problem}" for problem in problems))
    # To say what is enough of a recomputation is to ask for one.
    chosen = table.model_dump(include={"numbers", "pages"}, exclude_none=True)
    title, recompute = table.title or path.stem, table.recompute or bool(chosen)
    return Policy(path.name, content, title, recompute, demands, tuple(context.warnings), Enough(**chosen))


def _demands(tables: Any, context: InputContext, problems: list[str]) -> Iterator[Demand]:
    if not tables or not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        problems.append("rules: give at least one rule, each headed [[rules]] with double brackets.")
        return
    rules = known_rules(context.registry)
    names = [table.get("id") or table.get("rule") for table in tables]
    for number, table in enumerate(tables, start=1):
        kind = table.get("rule")
        if not isinstance(kind, str):
            problems.append(f'rule {number}: rule: say which rule this is, such as rule = "safety_factor".')
            continue
        if kind not in rules:
            absent = " If it is a plugin's, install that plugin." if "." in kind else ""
            problems.append(f"rule {number}: there is no rule '{kind}'. {suggest(kind, rules)}{absent}")
            continue
        rule, place = rules[kind], f"rule {number} ({kind})"
        keys = (*rule.shared_keys, *rule.settings.model_fields)
        problems += [f"{place}: {key}: unknown key. {suggest(key, keys)}" for key in table if key not in keys]
        shared = {key: table[key] for key in rule.shared_keys if key in table and key != "rule"}
        own = {key: table[key] for key in rule.settings.model_fields if key in table}
        scope = _validated(Scope, shared, context, place, problems)
        # A misspelt key is one mistake, and not also a missing one.
        settings = _validated(rule.settings, own, context, place, problems if table.keys() <= set(keys) else [])
        if scope and settings:
            name = scope.id or kind
            typed = ", ".join(f"{key} = {toml_value(table[key])}" for key in table if key not in ("rule", "id"))
            yield Demand(name if names.count(name) == 1 else f"{name} #{number}", rule, scope, settings, typed)


def _validated(model: type[Model], typed: Any, context: InputContext, place: str, problems: list[str]) -> Model | None:
    try:
        return model.model_validate(typed, context=context)
    except ValidationError as error:
        problems += [
            ": ".join(filter(None, (place, key_text(path), what))) for path, what in describe(error, model, typed)
        ]
        return None
