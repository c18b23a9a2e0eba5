overview: |
  Microsoft retired this service in 2019. The client sends one endless WAV stream in binary messages: a
  header for 16 kHz 16-bit mono PCM, then samples. 2.5 s of silence ends an utterance. The server sends each
  result as a JSON text message, and after a final one its spoken translation as one binary message.

  The credential is `Ocp-Apim-Subscription-Key` or `Authorization: Bearer`, or `subscription-key` or
  `access_token` in the query. Each trace header may also be in the query. A header wins over its query form.
routes:
  - {method: GET, path: /speech/translate, about: The WebSocket. The 101 has an X-RequestId.}
  - {method: GET, path: /languages, about: "With api-version=1.0, the languages and voices in scope: speech, text or tts."}
parameters:
  - {name: api-version, in: query, required: true, about: "1.0"}
  - {name: from, in: query, required: true, about: The spoken language.}
  - {name: to, in: query, required: true, about: One target language.}
  - {name: features, in: query, about: "A comma list of TextToSpeech, Partial and TimingInfo."}
  - {name: voice, in: query, about: A voice of the target language.}
  - {name: format, in: query, about: audio/wav (the default) or audio/mp3.}
  - {name: ProfanityAction, in: query, about: "Marked (the default), Deleted or NoAction."}
  - {name: ProfanityMarker, in: query, about: Asterisk (the default) or Tag.}
  - {name: X-ClientTraceId, in: header, about: A GUID for this request.}
  - {name: X-CorrelationId, in: header, about: Ties the sessions of one conversation together.}
  - {name: X-ClientVersion, in: header, about: The application's version.}
  - {name: X-OsPlatform, in: header, about: The operating system and its version.}
