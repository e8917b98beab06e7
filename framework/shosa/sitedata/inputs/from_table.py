"""The annotation that lets a list be read from files."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, get_args, get_origin

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler, ValidationError, ValidationInfo
from pydantic_core import CoreSchema, core_schema

from shosa.base.errors import InputError, suggest
from shosa.checks import InputContext, InputModel, Unit
from shosa.checks.inputs import annotation_parts
from shosa.sitedata.inputs.row_value import RowValue
from shosa.sitedata.tables.headings import heading_key

_FLAGS = (("true", True), ("yes", True), ("はい", True), ("false", False), ("no", False), ("いいえ", False))


class FromTable:
    """For `Annotated[tuple[…, ...], FromTable(…)]`: the list may be typed, or be `{ files = [...] }`.

    The items are numbers, with one name; tuples, with a name for each place; or input models, whose fields are the
    names. Each name finds its column by English and Japanese headings, and by its `aliases`.
    With `paired`, a blank cell is an error instead of a warning, so that two lists from one table stay in step.
    """

    accepts = "{ files = […] }"

    def __init__(self, *names: str, aliases: Mapping[str, Sequence[str]] | None = None, paired: bool = False) -> None:
        self.names, self._aliases, self._paired = names, aliases or {}, paired

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        if get_origin(source) not in (tuple, list):
            raise TypeError("FromTable annotates a tuple: write Annotated[tuple[…, ...], FromTable(…)] | None")
        item = get_args(source)[0]
        item = get_args(item)[0] if get_origin(item) is Annotated and _is_row(get_args(item)[0]) else item
        fields = self._fields(item)

        def read(typed: Any, validate: Any, info: ValidationInfo) -> Any:
            if not isinstance(typed, dict):
                return validate(typed)
            # A typed list need not wait for the readers to load.
            from shosa.sitedata.inputs.table_source import TableSource

            if unknown := [key for key in typed if key not in (*TableSource.model_fields, "borehole")]:
                raise InputError(f"unknown key '{unknown[0]}'. {suggest(unknown[0], TableSource.model_fields)}")
            found = TableSource.model_validate(typed).read(InputContext.of(info), fields, paired=self._paired)
            rows = [values for _, values in found]
            try:
                if get_origin(item) is tuple:
                    return validate([[row[field.name] for field in fields] for row in rows])
                return validate(rows if _is_row(item) else [row[fields[0].name] for row in rows])
            except ValidationError as error:
                first = error.errors()[0]
                if not first["loc"] or not isinstance(index := first["loc"][0], int):
                    raise
                key = "".join(f"{part}: " for part in first["loc"][1:2] if isinstance(part, str))
                problem = first["msg"].removeprefix("Value error, ")
                raise InputError(f"{found[index][0]}: {key}{problem}, in {rows[index]}.") from None

        return core_schema.with_info_wrap_validator_function(read, handler(source))

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        from shosa.sitedata.inputs.table_source import TableSource

        TableSource.model_rebuild()
        from_files = {"allOf": [handler(TableSource.__pydantic_core_schema__)], "required": ["files"]}
        return {"anyOf": [handler(schema), from_files]}

    def _fields(self, item: Any) -> tuple[RowValue, ...]:
        if isinstance(item, type) and issubclass(item, InputModel):
            return tuple(
                self._field(name, (about.annotation, *about.metadata), required=about.is_required())
                for name, about in item.model_fields.items()
            )
        places = get_args(item) if get_origin(item) is tuple else (item,)
        if len(places) != len(self.names):
            raise TypeError(f"FromTable needs {len(places)} names here, one for each value of an item")
        return tuple(self._field(name, [place], required=True) for name, place in zip(self.names, places, strict=True))

    def _field(self, name: str, annotations: Sequence[object], *, required: bool) -> RowValue:
        parts = [part for annotation in annotations for part in annotation_parts(annotation)]
        units = [part.symbol for part in parts if isinstance(part, Unit)]
        literals = tuple((heading_key(part), part) for part in parts if isinstance(part, str))
        return RowValue(
            name=name,
            unit=units[0] if units else "" if float in parts else None,
            aliases=tuple(self._aliases.get(name, ())),
            required=required,
            choices=_FLAGS if bool in parts else literals,
        )


def _is_row(item: Any) -> bool:
    return get_origin(item) is tuple or (isinstance(item, type) and issubclass(item, InputModel))
