"""Recognises or translates a WAV file with Microsoft's Speech SDK, and prints each result as JSON.

speechspec test-client --protocol usp-translation -- python examples/sdk_client.py {url} {key} {wav}
"""

import json
import os
import sys
import threading
from urllib.parse import parse_qs, urlsplit

import azure.cognitiveservices.speech as speech


def main(url: str, key: str, wav: str) -> int:
    query = parse_qs(urlsplit(url).query)
    endpoint, audio = url.partition("?")[0], speech.audio.AudioConfig(filename=wav)
    if "to" in query:
        config = speech.translation.SpeechTranslationConfig(subscription=key, endpoint=endpoint)
        config.speech_recognition_language = query["from"][0]
        config.add_target_language(query["to"][0])
        recognizer = speech.translation.TranslationRecognizer(config, audio_config=audio)
    else:
        config = speech.SpeechConfig(subscription=key, endpoint=endpoint)
        recognizer = speech.SpeechRecognizer(config, audio, language=query["language"][0])

    done = threading.Event()
    errors: list[str] = []

    def on_result(event: speech.SpeechRecognitionEventArgs) -> None:
        translations = dict(getattr(event.result, "translations", {}))
        print(json.dumps({"text": event.result.text, "translations": translations}), flush=True)

    def on_cancel(event: speech.SpeechRecognitionCanceledEventArgs) -> None:
        if event.cancellation_details.reason == speech.CancellationReason.Error:
            errors.append(event.cancellation_details.error_details)
            done.set()

    recognizer.recognized.connect(on_result)
    recognizer.canceled.connect(on_cancel)
    recognizer.session_stopped.connect(lambda _: done.set())
    recognizer.start_continuous_recognition()
    done.wait()
    if errors:
        print(errors[0], file=sys.stderr, flush=True)
        # After an error, the SDK takes ten seconds to stop.
        os._exit(1)
    recognizer.stop_continuous_recognition()
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
