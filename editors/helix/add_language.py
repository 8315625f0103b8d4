"""Adds Lanthorn to a languages.toml of Helix's, with the commands of the Python that runs this."""

import json
import re
import sys
import sysconfig
import tomllib
from pathlib import Path


def entries() -> str:
    def located(match: re.Match[str]) -> str:
        command = Path(sysconfig.get_path("scripts"), match[1])
        return f"command = {json.dumps(str(command), ensure_ascii=False)}"

    text = Path(__file__).with_name("languages.toml").read_text(encoding="utf-8")
    return re.sub(r'command = "(.*)"', located, text)


def add_to(file: Path) -> str:
    text = file.read_text(encoding="utf-8") if file.exists() else ""
    languages = tomllib.loads(text).get("language", [])
    if any(isinstance(entry, dict) and entry.get("name") == "lanthorn" for entry in languages):
        return f"{file} names Lanthorn already, and is left as it is."
    added = ("\n" if text else "") + entries()
    tomllib.loads(text + added)
    with file.open("a", encoding="utf-8") as opened:
        opened.write(added)
    return f"Added Lanthorn to {file}. Check it with: hx --health lanthorn"


if __name__ == "__main__":
    target = Path(sys.argv[1])
    try:
        print(add_to(target))
    except (OSError, ValueError) as error:
        sys.exit(
            f"{target} is unchanged: {error}\nAdd the lines of editors/helix/languages.toml to it yourself."
        )
