overview: |
  The Universal Speech Protocol (USP) carries speech recognition over one WebSocket. Each WebSocket message has
  headers and a body, and its `Path` header gives the type of the message.

  - A **text** message has `Name:value` header lines that each end with CRLF, then one more CRLF, then a JSON body.
  - A **binary** message has the header length as a big-endian 16-bit integer, then that many bytes of header
    lines, then audio.

  The client sends `speech.config` once. After that, the conversation consists of turns. A **turn** is one
  stream of audio and the results for it, and each turn has a new `X-RequestId` of 32 hex digits.

  1. The client sends an optional `speech.context`, an `audio` message with a WAV header, more `audio` messages,
     and an empty `audio` message to mark the end.
  2. The server sends `turn.start`, its results and `turn.end`, all with the same request id. It can start
     while the client is still sending audio. A partial result is called a **hypothesis**, and a final result
     is called a **phrase**.
  3. The client acknowledges the turn with `telemetry`.

  Times are in ticks of 100 ns from the start of the turn's audio. In interactive mode, a turn ends after its
  first phrase. In conversation and dictation mode, a turn lasts until the audio ends.

  The client sends its credential as `Ocp-Apim-Subscription-Key` or `Authorization: Bearer`, in a header or in
  the query.
routes:
  - method: GET
    path: /speech/recognition/{mode}/cognitiveservices/v1
    about: The mode is interactive, conversation or dictation.
  - method: GET
    path: /stt/speech/universal/v2
    about: The default path of the SDKs. The client may send the language and the mode only in speech.context. It is also served as /speech/universal/v2.
parameters:
  - {name: X-ConnectionId, in: header, required: true, about: A UUID. It may be sent as a query parameter instead.}
  - {name: language, in: query, required: true, about: "A locale such as en-US. It is not required on /stt/speech/universal/v2, or when cid is given."}
  - {name: format, in: query, about: simple (the default) or detailed.}
  - {name: profanity, in: query, about: "masked (the default), removed or raw."}
  - {name: wordLevelTimestamps, in: query, about: true requests the time of each word.}
  - {name: lidEnabled, in: query, about: "Announces language identification. It is true, or the candidate languages with commas between them."}
  - {name: segmentationSilenceTimeoutMs, in: query, about: The pause that ends a phrase.}
  - {name: initialSilenceTimeoutMs, in: query, about: The wait for speech.}
  - {name: endSilenceTimeoutMs, in: query, about: "After a phrase, the time before the wait for speech starts again."}
  - {name: cid, in: query, about: The id of a custom model.}
