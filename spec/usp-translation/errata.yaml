errata:
  - topic: The translation body
    documents: TranslationStatus and Translations are at the top level.
    practice: No SDK has read that since at least JavaScript 1.7.0. The service nests them under Translation on v1 (cognitive-services-speech-sdk issues 1002 and 1009), and sends translation.response with DisplayText on the universal path.
    evidence: observed
    requirements: [usp.translation.body-shape, usp.translation.result-body]
  - topic: The endpoint
    documents: It is /speech/translation/cognitiveservices/v1, in conversation mode, and the query says everything.
    practice: Both SDKs default to /stt/speech/universal/v2, where the native one sends no query. There the service translates only if speech.context asks.
    evidence: observed
    requirements: [usp.translation.asks-in-context]
  - topic: Several targets
    documents: to is one string.
    practice: The native SDK repeats the parameter, and the JavaScript SDK sends a comma list. Both are legal in both profiles.
    evidence: observed
  - topic: Asking for a voice
    documents: The feature is TextToSpeech.
    practice: The native SDK sends texttospeech, and the JavaScript SDK requireVoice. What the service does with an unknown feature, or whether it ever speaks unasked, is not known.
    evidence: observed
    requirements: [usp.translation.features, usp.voice.only-when-asked]
  - topic: Voice on the universal path
    documents: The messages are translation.synthesis and translation.synthesis.end, with status Success or Error.
    practice: Both SDKs also read audio.start, audio and audio.end. That shape is inferred from the clients, so its order against phrases is not judged. The JavaScript SDK also knows the status SynthesisEnd.
    evidence: inferred
    requirements: [usp.voice.stream-id, usp.voice.end-body]
  - topic: Changing targets
    documents: The change applies after the next final result, and the event has a Content-Type and no request id.
    practice: The SDKs take whichever languages arrive. Both send a request id, and the native one no Content-Type.
    evidence: observed
    requirements: [usp.translation.update-timing]
  - topic: FailureReason
    documents: It comes with a status of Error.
    practice: Both SDKs carry on without it.
    evidence: observed
    requirements: [usp.translation.failure-reason]
  - topic: Slips
    documents: The samples leave Offset and Duration unquoted, the phrase sample lacks RecognitionStatus, and the synthesis section says translation.hypothesis and "microphone" where it means synthesised audio.
    practice: The first two break both SDKs, so no profile allows them.
    evidence: observed
exclusions:
  - statement: stableTranslation leaves the last words out of partial translations.
    reason: Which words are unstable is the engine's choice. A scenario does check that the parameter is accepted.
  - statement: voice selects the voice.
    reason: Telling voices apart is a matter of quality.
  - statement: A client does not depend on the text of hypotheses.
    reason: It is not on the wire.
  - statement: A phrase is made when the speaker has finished a sentence.
    reason: Where a sentence ends is the engine's choice.
  - statement: The host is REGION.s2s.speech.microsoft.com.
    reason: A compatible server has a host of its own.
