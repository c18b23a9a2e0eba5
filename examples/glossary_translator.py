"""An engine of one's own: translates word by word from a glossary.

speechspec serve --translator examples.glossary_translator:GlossaryTranslator
"""

import re

GLOSSARY = {"de": {"the": "das", "window": "Fenster", "is": "ist", "open": "offen"}}


class GlossaryTranslator:
    # Without this, the server would call translate() in a worker thread, as a slow engine needs.
    blocking = False

    def translate(self, text: str, source: str, target: str) -> str:
        words = GLOSSARY.get(target.partition("-")[0], {})
        return re.sub(r"\w+", lambda word: words.get(word[0].lower(), word[0]), text)
