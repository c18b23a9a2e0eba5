# What a server's author needs to know beyond the requirements. Each fact has a grade of evidence, and
# `unknown` lists what no source establishes.
- topic: What decides the mode
  facts:
    - fact: A v1 recognition path contains the mode. The v1 translation path uses conversation mode.
      evidence: documented
    - fact: On /stt/speech/universal/v2, both SDKs send `phraseDetection.mode` in speech.context. The native SDK writes `INTERACTIVE` or `CONVERSATION`, and the JavaScript SDK writes `Interactive` or `Conversation`. They sometimes send it on a v1 path too.
      evidence: observed
    - fact: The JavaScript SDK also sends the mode as `recognition` in speech.config. On the universal path, its versions 1.24.1 and 1.34.0 send the mode only there. For translation, it adds the query parameter `scenario`, which is `interactive` or `conversation`.
      evidence: observed
    - fact: "This order serves all these clients: `phraseDetection.mode`, then the path, then `scenario`, then `recognition`. If none of them gives a mode, use conversation. The reference server does this, except that `recognition` does not change the mode of the v1 translation path."
      evidence: inferred
  unknown:
    - Which place wins at the service when they disagree. They do when the JavaScript SDK makes a single-utterance call to a conversation path.
    - How dictation mode differs from conversation mode on the wire. This specification treats them alike.

- topic: How a client requests detailed results
  facts:
    - fact: On a v1 path, the query has `format=detailed`.
      evidence: documented
    - fact: 'On /stt/speech/universal/v2, speech.context has `"phraseOutput": {"format": "Detailed"}`. The native SDK sends no query there.'
      evidence: observed
    - fact: The JavaScript SDK can send `format=simple` in the query and `Detailed` in speech.context together, for example for pronunciation assessment. So read the context first, and use the query only if the context has no format.
      evidence: observed
    - fact: A detailed phrase has `NBest`, whose entries have `Confidence`, `Lexical`, `ITN`, `MaskedITN` and `Display`. The current service also sends `DisplayText` beside `NBest`.
      evidence: reported
    - fact: The JavaScript SDK hangs on a detailed phrase that has the status Success and no `NBest` entry, even if the phrase has no text.
      evidence: observed
    - fact: For a detailed phrase without words, the service sends one `NBest` entry with empty strings and the `Confidence` 0.
      evidence: reported
  unknown:
    - Whether the service prefers the query or the context when they disagree.

- topic: How long a speech.context lasts
  facts:
    - fact: Both SDKs send a whole speech.context before every turn, with the request id of that turn. They also do so after the server has ended a turn, and after a reconnect.
      evidence: observed
    - fact: So a server should apply a context to the turn that follows it, let a new context replace the old one, and keep the old one if no new one comes. No requirement demands the last two.
      evidence: inferred
    - fact: The SDKs differ in the letter case of member names and values, such as `conversation` and `CONVERSATION`. Compare them without regard to case.
      evidence: observed
  unknown:
    - Whether the service keeps a context for later turns, and whether it merges two contexts.
    - What the service does with a context that arrives in the middle of a turn.

- topic: What a server does in a long silence
  facts:
    - fact: The native SDK keeps its audio until a final result covers it. When it holds 66 s of audio, it cancels recognition with ServiceTimeout. So in conversation and dictation mode, a server must send final results even when nobody speaks.
      evidence: observed
    - fact: "The simplest way is a phrase without text for every 15 s of silence, and the turn goes on. Its `Offset` plus `Duration` must reach the current position in the audio. The status may be Success, InitialSilenceTimeout or NoMatch. An EndOfDictation phrase at the current position also works. In translation, send a translation result without text in the same way."
      evidence: observed
    - fact: "These do not help: an empty hypothesis, a WebSocket ping, turn.end without a phrase, and a phrase whose `Offset` and `Duration` are 0."
      evidence: observed
    - fact: After speech.endDetected, the native SDK ends its audio at once. Send that message only if you then finish the turn.
      evidence: observed
    - fact: The service sends a result about every 15 s of silence. The status is InitialSilenceTimeout on the v1 paths, and Success on /stt/speech/universal/v2. The text is empty or missing. A client should accept all these forms on every path.
      evidence: reported
    - fact: The same limit holds for sound without a pause, such as music. So a server must end a phrase in time even if it finds no pause.
      evidence: observed
    - fact: In interactive mode, the service waits 5 s for speech by default. It then sends such a result and ends the turn.
      evidence: reported
  unknown:
    - Whether the service ends a continuous turn at each of these results. It seems to.
    - The service's current waiting times. Reports give 15 s in 2020 and 30 s in 2023 for conversation mode.

- topic: How a continuous turn ends
  facts:
    - fact: After the client's empty audio message, the server sends its remaining results, speech.endDetected, a phrase with the status EndOfDictation, and turn.end. That phrase has no text, its `Offset` is the length of the audio, and its `Duration` is 0.
      evidence: reported
    - fact: Neither SDK shows the EndOfDictation phrase to the application. The native SDK resends any audio that lies beyond the last final result, as a new turn.
      evidence: observed
  unknown:
    - Whether the service sends speech.endDetected before or after the EndOfDictation phrase. Both orders are allowed.

- topic: Word times
  facts:
    - fact: "The client lists `WordTimings` in `phraseOutput.detailed.options`, or sends `wordLevelTimestamps=true` in the query. The native SDK does so for all detailed output. JavaScript SDKs 1.24.1 and 1.34.0 send only the query parameter, beside `format=simple`."
      evidence: observed
    - fact: An `NBest` entry then has `Words`, each with `Word`, `Offset` and `Duration`, on the clock of the phrase. Some entries have no `Words`.
      evidence: recorded
    - fact: The words are those of `Lexical`. In translation.response, they are inside `SpeechPhrase`.
      evidence: inferred
  unknown:
    - Whether the service sends word times on the v1 translation path.

- topic: Language identification
  facts:
    - fact: "speech.context has `languageId`, with the candidates in `languages`, and the `mode` DetectAtAudioStart or DetectContinuous. The only candidate `UND` means any language. Both SDKs may also name a default language, which means nothing."
      evidence: observed
    - fact: A result has `PrimaryLanguage`, with `Language` and the `Confidence` High or Low. The language may be in lower case, and a hypothesis may have no `Confidence`.
      evidence: recorded
    - fact: With an open range, the language is a code without a region, such as `de`.
      evidence: reported
    - fact: The native SDK ignores `PrimaryLanguage` in translation.phrase. It reads it inside `SpeechPhrase` of translation.response.
      evidence: observed
  unknown:
    - What the service answers to too many candidates.

- topic: Speakers
  facts:
    - fact: "A ConversationTranscriber sends `phraseDetection.speakerDiarization` with the `mode` Anonymous. The native SDK writes `diarizeIntermediates` as the string True, and uses the path /speech/universal/v2."
      evidence: observed
    - fact: Each phrase has a `SpeakerId` such as Guest-1. A hypothesis has Unknown. With `diarizeIntermediates`, only the early hypotheses have Unknown.
      evidence: documented
  unknown:
    - Whether the service tells speakers apart in translation.

- topic: Pronunciation assessment
  facts:
    - fact: The parameters are in `phraseDetection.enrichment.pronunciationAssessment`. The context also requests detailed output, though the JavaScript SDK's query says `format=simple`.
      evidence: observed
    - fact: The phrase has `SNR`. Its first `NBest` entry, each word and each phoneme have their scores in an object named `PronunciationAssessment`. Over REST, the same scores are directly in those objects.
      evidence: recorded
  unknown:
    - Which scores the service sends without a reference text.

- topic: Silence timeouts
  facts:
    - fact: "speech.context has `phraseDetection.initialSilenceTimeout`, `phraseDetection.trailingSilenceTimeout` and `phraseDetection.MODE.segmentation`. The query may repeat them as `initialSilenceTimeoutMs`, `endSilenceTimeoutMs` and `segmentationSilenceTimeoutMs`."
      evidence: observed
    - fact: The segmentation timeout is the pause that ends a phrase.
      evidence: documented
    - fact: The end silence timeout does not end a phrase. It starts after a phrase, and the initial silence timeout follows it. A result without text comes when both have passed.
      evidence: reported
  unknown:
    - Whether the service prefers the query or the context when they disagree.

- topic: Audio whose header does not give its length
  facts:
    - fact: The native SDK sends G.722 after a WAV header with the format tag 0x028F. The header claims 32,000 bytes a second, and the true rate is 8,000.
      evidence: observed
    - fact: A-law has the format tag 6, and mu-law has 7. For both, the SDKs write the bits that the application gave them, even 16. A sample always has 8 bits.
      evidence: observed
  unknown:
    - Whether the service counts offsets in such audio by the header or by the true rate. So only the suite's own scenario checks these times.
