# In the same form as usp-recognition/details.yaml, whose facts apply here too.
- topic: How a client requests translation and a voice
  facts:
    - fact: On the v1 path, the query has `from` and `to`. For a spoken translation, it also has `features=TextToSpeech` and one `voice`.
      evidence: documented
    - fact: On /stt/speech/universal/v2, speech.context has the spoken language in `phraseDetection.language`, and the target languages in `translation.targetLanguages`. Both `phraseDetection.onSuccess.action` and `phraseDetection.onInterim.action` are `Translate`.
      evidence: observed
    - fact: 'To request a voice there, `translation.onSuccess.action` and `translation.onPassthrough.action` are `Synthesize`. The object `synthesis.defaultVoices` gives a voice for each language that is to be spoken, such as `{"de": "de-DE-KatjaNeural"}`. The native SDK also lists these languages in `synthesis.synthesizedLanguages`.'
      evidence: observed
    - fact: On the universal path, the native SDK sends no query. The JavaScript SDK also sends `from`, `to`, `voice` and `features=requireVoice` in the query. On the v1 path, both SDKs use the query and repeat the request in speech.context.
      evidence: observed
  unknown:
    - What the service does when a voice is requested but none is named, or when the voice is for another language. Both SDKs name a voice. If none is named, the reference server speaks the first target language.
    - Whether the service returns a target that is the spoken language. A server may pass the text through or leave it out.
    - How the service spells a target that has a region. A server may answer de-DE with de, but should keep fr-CA and pt-PT apart from fr and pt.
    - Whether the service speaks several target languages in one turn.

- topic: The voice and its format
  facts:
    - fact: On the v1 path, a phrase is followed by binary translation.synthesis messages and then translation.synthesis.end. The audio is WAV (`audio/x-wav`) or MP3 (`audio/mp3`), and the first message starts with the audio header.
      evidence: documented
    - fact: On the v1 path, the service has sent WAV. The SDK delivered each sentence in one piece of 54 to 105 kB, so the limit of 8192 bytes does not apply in this direction.
      evidence: reported
    - fact: 'On the universal path, both SDKs accept audio.start with `{"TranslationLanguage": "de"}`, then binary audio messages, then audio.end with `{"Status": "Success"}`. The messages share an `X-StreamId`, and audio.start is optional. The native SDK cancels the session if audio.end has `SynthesisStatus` instead of `Status`.'
      evidence: observed
    - fact: On both paths, both SDKs pass the audio bytes to the application unchanged, and add no header. Their requests name no audio format.
      evidence: observed
    - fact: So on both paths, send each spoken translation as a whole WAV file whose header gives its true length. The reference server sends 16 kHz, 16-bit mono PCM.
      evidence: inferred
    - fact: A result without text, such as one for a long silence, needs no voice.
      evidence: inferred
    - fact: If the end message has the status Error, the native SDK ends the session. The JavaScript SDK reports the error and continues.
      evidence: observed
  unknown:
    - Which messages and which audio format the service uses on the universal path. No capture of them is available.
    - The sample rate of the service's voice, and how a client can request MP3.

- topic: How long a change of target languages lasts
  facts:
    - fact: An updateLanguage event applies after the next final result. So the utterance in progress keeps the old languages.
      evidence: documented
    - fact: Both SDKs send one event for each change, with the whole new list, and do not reconnect.
      evidence: observed
    - fact: The new list replaces the old one, and lasts until the next event or the end of the connection. It also applies to later turns, unless their speech.context has its own `translation.targetLanguages`. If several events arrive before a final result, the last one counts.
      evidence: inferred
  unknown:
    - Whether the service prefers the event or a later speech.context when they disagree. Both are allowed.
    - Whether a result without text, such as EndOfDictation, counts as the next final result at the service. It does in the reference server.

- topic: What carries EndOfDictation and other results without text
  facts:
    - fact: On the v1 path, translation.phrase carries every recognition status, including EndOfDictation and InitialSilenceTimeout.
      evidence: documented
    - fact: On the universal path, the same phrase goes in the member `SpeechPhrase` of translation.response.
      evidence: inferred
    - fact: "Both SDKs work when such a result has the `TranslationStatus` Success and an empty `Translations` array. On the v1 path, these two go inside `Translation`, as in every other phrase."
      evidence: observed
  unknown:
    - Which message the service uses for EndOfDictation on the universal path, and whether its results without text have translations.
