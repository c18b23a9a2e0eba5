"""The modules of speech-to-text REST."""

from speechspec.judge.manifest import USUAL_PARTS, SuiteManifest

MANIFEST = SuiteManifest(
    __package__,
    (*USUAL_PARTS, "generation", "results", "relations"),
    features=("ogg-opus", "pronunciation", "other-languages"),
    homes={"stt": "", "own": "/stt"},
)
