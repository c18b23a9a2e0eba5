"""Renders the probe sentences with flite. Needed only after a sentence changes."""

import subprocess
from pathlib import Path

from speechref.engines import probes

folder = Path(probes.__file__).with_name("probe_audio")
for name, sentence in probes.SENTENCES.items():
    subprocess.run(["flite", "-voice", "kal16", "-t", sentence, "-o", folder / f"{name}.wav"], check=True)
