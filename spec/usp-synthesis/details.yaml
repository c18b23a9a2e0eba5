# In the form of usp-recognition/details.yaml.
- topic: Where the options are
  facts:
    - fact: Both SDKs send synthesis.context before each turn. It has `synthesis.audio.outputFormat` and `synthesis.audio.metadataOptions`.
      evidence: observed
    - fact: edge-tts and msedge-tts never send synthesis.context. They put the same object into speech.config as `context.synthesis.audio`, and write `metadataoptions` in lower case.
      evidence: observed
    - fact: The flags are `wordBoundaryEnabled`, `punctuationBoundaryEnabled`, `sentenceBoundaryEnabled`, `bookmarkEnabled`, `visemeEnabled` and `sessionEndEnabled`. Some clients send them as strings, so the string `"false"` must count as false.
      evidence: observed
    - fact: Any flag may be missing.
      evidence: recorded
    - fact: The SDKs ask for `raw-16khz-16bit-mono-pcm` by default. When an application wants a `riff-` format, they ask for its `raw-` twin and add the header themselves.
      evidence: observed
    - fact: The SDKs put plain text into `speak` and `voice` elements, by default with the voice `en-US-AvaMultilingualNeural`. edge-tts sends the long form of a name, `Microsoft Server Speech Text to Speech Voice (en-US, JennyNeural)`.
      evidence: observed
  unknown:
    - What the service does when no format is named. The reference server then uses `raw-16khz-16bit-mono-pcm`.
    - Whether the service keeps a synthesis.context for later turns. The reference server does.
    - Whether the options of speech.config and synthesis.context are merged. No known client sends both.
    - Which formats every server has. The suite demands `raw-16khz-16bit-mono-pcm` and `audio-24khz-48kbitrate-mono-mp3`, which clients ask for by default, and `riff-24khz-16bit-mono-pcm` over REST.

- topic: Metadata
  facts:
    - fact: "`WordBoundary` and `SentenceBoundary` have `Offset`, `Duration` and `text`. Punctuation has the `Type` WordBoundary, and the `BoundaryType` PunctuationBoundary."
      evidence: recorded
    - fact: No position in the text is sent. The SDKs search the input for `Text`.
      evidence: observed
    - fact: "`Bookmark` has `Offset`, and the name of the mark as `Bookmark`."
      evidence: observed
    - fact: "`Viseme` has `Offset`, `VisemeId` and `IsLastAnimation`. `SessionEnd` has the length of the audio as `Offset`."
      evidence: recorded
    - fact: Some voices give several words the same offset, and a duration of 0.
      evidence: reported
    - fact: Text that is empty, or has only punctuation, succeeds with no audio.
      evidence: recorded
  unknown:
    - Whether `Text` keeps the XML escapes of the input. Both forms are allowed, and the reference server decodes them.
    - The unit of `Length`. It is not judged, and the reference server counts UTF-16 code units.
    - Which words are reported for `sub`, `say-as` and `phoneme`, and what a sentence's `Text` is if it holds markup. None is demanded.
    - Whether SessionEnd counts the padding of a codec. It may differ from the audio by 0.25 s for compressed audio, and by 0.1 s otherwise.
    - Whether SessionEnd comes before or after the empty audio message. Both orders are allowed.

- topic: Streaming text
  facts:
    - fact: Streamed text needs the path /cognitiveservices/websocket/v2, and is plain text, not SSML.
      evidence: documented
    - fact: 'The context also has `synthesis.input`, with `"bidirectionalStreamingMode": true`, `language` and `voiceName`. The language may be empty, and the voice may be missing. Then come text.piece messages and an empty text.end. The replies are the same as for SSML.'
      evidence: observed
    - fact: The service starts to send audio before text.end.
      evidence: reported
  unknown:
    - How long the text may pause. The suite expects a server to wait at least 4 s.
    - How much text the service waits for. The reference server speaks each sentence when it is complete, if the format is a `raw-` one, and otherwise sends all audio after text.end.

- topic: Stopping
  facts:
    - fact: The native SDK stops by closing the connection with code 1000. It connects again for the next turn, and sends the old turn's telemetry there.
      evidence: observed
    - fact: With `SpeechSynthesis_KeepConnectionAfterStopping`, the native SDK keeps the connection. It starts the next turn while the old one is still being sent, and ignores the old turn's replies.
      evidence: observed
    - fact: 'In the JavaScript SDK, only the avatar class can stop. It sends synthesis.control with `{"action":"stop"}` and the id of the turn, and then still needs turn.end.'
      evidence: observed
  unknown:
    - What the service does with synthesis.control, or with turns that overlap. The reference server ends a stopped turn early, and serves overlapping turns one after another.

- topic: Refusals
  facts:
    - fact: The service rejects an unknown voice, bad SSML, a message over 65,536 bytes and audio over 10 minutes with close code 1007. The refusal of a voice follows turn.start. Reasons are cut at 100 characters.
      evidence: recorded
    - fact: A throttled client gets close code 1007 or 4429. An overloaded service closes with 1013.
      evidence: recorded
    - fact: The native SDK tries once more after HTTP 404, 429, 500 or 503, and after close code 1011 or 1013 before any audio. The JavaScript SDK never tries again.
      evidence: observed
  unknown:
    - How the service rejects an unknown format, which header rules it enforces, and how long it keeps an idle connection.
