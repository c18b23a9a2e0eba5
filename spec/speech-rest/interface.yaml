overview: |
  The body is one short recording, whole or chunked, and the answer is one final result. The credential is
  `Ocp-Apim-Subscription-Key` or `Authorization: Bearer`. The statuses of a result are Success, NoMatch,
  InitialSilenceTimeout, BabbleTimeout and Error. Times are in ticks of 100 ns.
routes:
  - method: POST
    path: /speech/recognition/conversation/cognitiveservices/v1
    about: "Content-Type is `audio/wav; codecs=audio/pcm; samplerate=16000` or `audio/ogg; codecs=opus`."
parameters:
  - {name: language, in: query, required: true, about: A locale such as en-US.}
  - {name: format, in: query, about: simple (the default) or detailed.}
  - {name: profanity, in: query, about: "masked (the default), removed or raw."}
  - {name: cid, in: query, about: The id of a custom model.}
  - {name: Expect, in: header, about: "100-continue, with a chunked upload."}
