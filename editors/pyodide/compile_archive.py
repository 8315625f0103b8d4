"""Runs inside Pyodide, for build.mjs. Compiling at each start would take longer than the download."""

import io
import marshal
from importlib.util import MAGIC_NUMBER
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

# Large parts of the standard library that a server has no use for, and what only an installer reads.
LEFT_OUT = (
    *("_pyrepl/", "doctest.py", "imaplib.py", "mailbox.py", "pdb.py", "pickletools.py", "pydoc.py"),
    *("sqlite3/", "unittest/", "wsgiref/", "xml/", "xmlrpc/"),
)
LEFT_OUT_ENDINGS = ("/", ".pyi", "/RECORD", "/INSTALLER", "/REQUESTED")

# The flags say that there is no source to check the code against.
_PYC_HEADER = MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)


def compile_archive(data: memoryview) -> bytes:
    """The same zip with .pyc in place of .py. It holds no dates, so equal sources give equal bytes."""
    result = io.BytesIO()
    with ZipFile(io.BytesIO(data)) as sources, ZipFile(result, "w") as archive:
        for name in sorted(sources.namelist()):
            if name.startswith(LEFT_OUT) or name.endswith(LEFT_OUT_ENDINGS):
                continue
            content = sources.read(name)
            if name.endswith(".py"):
                content = _PYC_HEADER + marshal.dumps(compile(content, name, "exec", dont_inherit=True))
                name += "c"
            archive.writestr(ZipInfo(name), content, ZIP_DEFLATED)
    return result.getvalue()
