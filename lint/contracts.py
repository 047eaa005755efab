"""Two rules for import-linter, which pyproject.toml names. They hold for any folder that is added."""

import graphlib

from importlinter import Contract, ContractCheck, fields, output


class _ListingContract(Contract):
    """One that is broken if `breaches` yields any line."""

    def check(self, graph, verbose):
        lines = sorted(self.breaches(graph))
        return ContractCheck(kept=not lines, metadata={"lines": lines})

    def render_broken_contract(self, check):
        for line in check.metadata["lines"]:
            output.print_error(line)


def _is_within(module, folder):
    return module == folder or module.startswith(f"{folder}.")


class Doors(_ListingContract):
    """From outside a folder, only its __init__.py and its _internal*.py may be imported.

    The `open_folders` hold folders that have nothing to do with each other, and are passed through.
    """

    open_folders = fields.ListField(subfield=fields.StringField())

    def breaches(self, graph):
        folders = {module.rpartition(".")[0] for module in graph.modules} - {"", *self.open_folders}
        for importer in graph.modules:
            for imported in graph.find_modules_directly_imported_by(importer):
                entered = [f for f in folders if _is_within(imported, f) and not _is_within(importer, f)]
                door = min(entered, key=len, default=imported)
                if imported != door and not imported.startswith(f"{door}._internal"):
                    yield f"{importer} reaches into {imported}; take the name from {door}"


class NoCircles(_ListingContract):
    """No module imports itself by way of others, not even within a function or for its types."""

    def breaches(self, graph):
        imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
        try:
            graphlib.TopologicalSorter(imports).prepare()
        except graphlib.CycleError as error:
            yield " imports ".join(reversed(error.args[1]))
