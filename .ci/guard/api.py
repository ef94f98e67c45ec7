#!/usr/bin/env python3
"""Fails unless all that a program could rely on in a release of the `wamalu` crate still holds.

usage: api.py RELEASED TODAY, two folders of rustdoc's JSON for that crate and the inner ones

It follows re-exports into the inner crates, which promise nothing else.
"""
import json
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

# rustdoc's format has no schema to check against.
Json = Any

# Such a fact may go, but not come to a trait that was released.
DUTY = "a host must implement"

# The compiler's own traits, which no stable program can name.
UNSTABLE = {"Freeze", "StructuralPartialEq", "UnsafeUnpin", "TrivialClone"}


def shape(value: Json) -> str:
    """A type or signature, without what may differ between builds or is of no concern to a caller."""
    if isinstance(value, list):
        return "[" + ", ".join(map(shape, value)) + "]"
    if not isinstance(value, dict):
        return str(value)
    if "is_c_variadic" in value:
        return shape([of_type for _, of_type in value["inputs"]]) + " -> " + shape(value["output"])
    if "path" in value:
        return str(value["path"]).split("::")[-1] + (shape(value["args"]) if value["args"] else "")
    return "{" + ", ".join(f"{key}: {shape(it)}" for key, it in value.items() if it and key != "id") + "}"


def find(crate: Json, identity: int) -> tuple[Json, Json] | None:
    """The crate and item behind an id, or None for another project's."""
    if str(identity) in crate["index"]:
        return crate, crate["index"][str(identity)]
    summary = crate["paths"][str(identity)]
    owner = crate["siblings"].get(summary["path"][0])
    if not owner:
        return None
    # The private modules on the way to an item are nobody's concern, but tell it from a namesake.
    same = (key for key, it in owner["paths"].items() if (it["path"], it["kind"]) == (summary["path"], summary["kind"]))
    return owner, owner["index"][next(same)]


def facts(crate: Json, item: Json, path: str) -> Iterator[str]:
    (kind, inner), = item["inner"].items()
    is_open = "non_exhaustive" in item["attrs"]

    def children(identities: Iterable[int | None]) -> list[Json]:
        return [crate["index"][str(it)] for it in identities if it is not None]

    def members(identities: Iterable[int | None]) -> Iterator[str]:
        for child in children(identities):
            yield from facts(crate, child, f"{path}::{child['name'] or child['inner']['use']['name']}")

    def fields(layout: Json) -> Iterator[str]:
        (style, content), = layout.items() if isinstance(layout, dict) else [(layout, [])]
        listed = content["fields"] if isinstance(content, dict) else content
        is_private = None in listed or isinstance(content, dict) and content["has_stripped_fields"]
        if not is_open and not is_private:
            yield f"{path} is {style} of just {[it['name'] for it in children(listed)]}"
        yield from members(listed)

    if kind == "use":
        found = find(crate, inner["id"])
        yield from facts(*found, path) if found else [f"{path} is {crate['paths'][str(inner['id'])]['path'][-1]}"]
    elif kind == "module":
        yield from members(inner["items"])
    elif kind == "function":
        yield f"fn {path} {shape(inner['generics'])} {shape(inner['sig'])} unsafe: {inner['header']['is_unsafe']}"
        yield from [f"fn {path} is const"] * inner["header"]["is_const"]
    elif kind == "variant":
        yield f"variant {path} {(inner['discriminant'] or {}).get('value', '')}"
        yield from fields(inner["kind"])
    elif kind == "trait":
        items = children(inner["items"])
        required = [it["name"] for it in items if not it["inner"].get("function", {}).get("has_body")]
        yield f"trait {path} {shape(inner['generics'])} {shape(inner['bounds'])}"
        yield from (f"{DUTY} {path}::{name}" for name in required)
        yield from [f"trait {path} is dyn compatible"] * inner["is_dyn_compatible"]
        yield from members(inner["items"])
    elif kind in ("struct", "enum"):
        yield f"{kind} {path} {shape(inner['generics'])}"
        if kind == "enum" and not is_open:
            yield f"{path} has just {[it['name'] for it in children(inner['variants'])]}"
        yield from members(inner["variants"]) if kind == "enum" else fields(inner["kind"])
        for block in (it["inner"]["impl"] for it in children(inner["impls"])):
            if not block["trait"]:
                yield from members(block["items"])
            elif not (block["blanket_impl"] or block["is_negative"] or shape(block["trait"]) in UNSTABLE):
                yield f"{path}: impl {shape(block['generics'])} {shape(block['trait'])} for {shape(block['for'])}"
    else:
        yield f"{kind} {path}: {shape(inner.get('type') or inner.get('bounds') or inner)}"


def listing(folder: str) -> set[str]:
    crates = {path.stem: json.loads(path.read_text()) for path in Path(folder).glob("wamalu*.json")}
    for crate in crates.values():
        crate["siblings"] = crates
    root = crates["wamalu"]
    return set(facts(root, root["index"][str(root["root"])], "wamalu"))


released, today = map(listing, sys.argv[1:])
breaks = [f"gone or changed: {it}" for it in released - today if not it.startswith(DUTY)]
released_duties = tuple(f"{DUTY} {it.split()[1]}::" for it in released if it.startswith("trait "))
breaks += [f"new: {it}" for it in today - released if it.startswith(released_duties)]
print(*sorted(breaks), f"{len(released)} released facts, {len(breaks)} broken", sep="\n")
sys.exit(bool(breaks) or len(released) < 500)
