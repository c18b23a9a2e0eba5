overview: |
  USP carries speech recognition over one WebSocket. Each WebSocket message is an envelope of headers and a
  body, and its `Path` header says what it is.

  - A **text** message is `Name:value` lines, each ended by CRLF, then one more CRLF, then a JSON body.
  - A **binary** message is a big-endian 16-bit length, that many bytes of such lines, then audio.

  The client sends `speech.config` once. Each **turn** then has a fresh `X-RequestId` of 32 hex digits: an
  optional `speech.context`, an `audio` message with a WAV header, more `audio`, and an empty `audio` to mark
  the end. The server answers with `turn.start`, its results and `turn.end`, all under that id, and the
  client acknowledges with `telemetry`. Times are in ticks of 100 ns from the start of the turn's audio.

  An interactive turn ends at its first phrase. A conversation or dictation turn lasts until the audio ends.
  The credential is `Ocp-Apim-Subscription-Key` or `Authorization: Bearer`, as a header or in the query.
routes:
  - method: GET
    path: /speech/recognition/{mode}/cognitiveservices/v1
    about: The mode is interactive, conversation or dictation.
  - method: GET
    path: /stt/speech/universal/v2
    about: The SDKs' default. Language and mode may come in speech.context alone.
parameters:
  - {name: X-ConnectionId, in: header, required: true, about: A UUID. It may be in the query instead.}
  - {name: language, in: query, required: true, about: A locale such as en-US. Not needed on the universal path or with cid.}
  - {name: format, in: query, about: simple (the default) or detailed.}
  - {name: profanity, in: query, about: "masked (the default), removed or raw."}
  - {name: cid, in: query, about: The id of a custom model.}
