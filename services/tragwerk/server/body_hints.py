"""Recognises what a shell or curl did to a body that was right as it was typed."""

import re

_RAW = "With curl, send the file with --data-binary, not -d."
_FILE = "Keep the request in a file, and send it with --data-binary @file."
_LONGEST_LOOK = 300
_HINTS = [
    (
        rb"""@[^\r\n{]+\Z|[^\r\n{\["]+\.(json|ifc|ifczip|xlsx|dxf)\Z""",
        "It is a file's name. With curl: --data-binary @file.",
    ),
    (rb"'\s*\{", f"It starts with an apostrophe, which cmd.exe does not take as a quote. {_FILE}"),
    (rb'\{\s*\w+\s*:[^"]*\Z', f"Names need double quotes. If they had them, the shell removed them. {_FILE}"),
    (rb"(\xff\xfe|\xfe\xff)[^\0]*\Z", f"The zero bytes of its UTF-16 are gone. {_RAW}"),
    (rb"\s*(999[^\r\n]*)?0 *SECTION *2", f"Its line breaks are gone. {_RAW}"),
    (rb"PK\x03\x04[^\0]*\Z", f"The zero bytes of the archive are gone. {_RAW}"),
]


def hint_for(body: bytes) -> str | None:
    """Advice for a body that could not be parsed."""
    start = body[:_LONGEST_LOOK]
    return next((advice for pattern, advice in _HINTS if re.match(pattern, start, re.IGNORECASE)), None)
