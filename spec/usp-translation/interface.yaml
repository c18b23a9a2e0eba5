overview: |
  Translation uses the envelope, turns and rules of [USP recognition](../usp-recognition/README.md), and
  answers with translation results in place of `speech.hypothesis` and `speech.phrase`.

  **Do not send the body that Microsoft's document shows.** Neither SDK gets a translation from it. Put
  `TranslationStatus` and `Translations` inside a `Translation` object, or use `translation.response`.

  With a voice, each phrase is followed by its audio and an end message. An `event` replaces the target
  languages from after the next final result.
routes:
  - method: GET
    path: /speech/translation/cognitiveservices/v1
    about: The documented path, in conversation mode.
  - method: GET
    path: /stt/speech/universal/v2
    about: The SDKs' default. speech.context must ask for translation.
parameters:
  - {name: X-ConnectionId, in: header, required: true, about: A UUID. It may be in the query instead.}
  - {name: from, in: query, required: true, about: The spoken locale. It takes the place of language.}
  - {name: to, in: query, required: true, about: "The targets, repeated or as a comma list."}
  - {name: features, in: query, about: "texttospeech or requireVoice, to have the translation spoken."}
  - {name: voice, in: query, about: The name of one voice.}
  - {name: stableTranslation, in: query, about: true leaves the unsettled last words out of partial translations.}
  - {name: cid, in: query, about: The id of a custom model.}
