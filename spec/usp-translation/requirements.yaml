title: Universal Speech Protocol, translation extension
protocols: [usp-translation]
requirements:
  - id: usp.translation.source
    party: client
    statement: On the v1 translation path, the client's query has a from parameter with the spoken language, or a cid parameter that selects a custom model.
    severity: {interop: warning, documented: warning}
    source: {document: usp-translation, section: Query Parameters}
    evidence: inferred
    consequence: The server does not know which language to recognise.
    fix: Add from=en-US, or another locale, to the query.
    needs: [query]
    refusal: {status: [400], close: [1007]}

  - id: usp.translation.target
    party: client
    statement: Before it sends audio, the client gives at least one target language as a language tag. It uses the query parameter "to" (repeated, or as a comma-separated list) or translation.targetLanguages in speech.context.
    severity: {interop: warning, documented: warning}
    source: {document: usp-translation, section: Query Parameters}
    evidence: inferred
    consequence: It is not known what Microsoft's service does. A server may reject the request, or recognise the speech without translating it.
    fix: Add to=de, or another language, to the query.
    needs: [messages]
    refusal: {status: [400], close: [1007]}

  - id: usp.translation.no-language-parameter
    party: client
    statement: On the v1 translation path, the client does not send the query parameter "language".
    severity: {interop: warning, documented: error}
    source: {document: usp-translation, section: Query Parameters}
    evidence: documented
    consequence: The document excludes this parameter. No server is known to reject it, but one that follows the document may.
    fix: Remove the "language" parameter, and give the spoken language in "from", for example from=en-US.
    refusal: {status: [400]}

  - id: usp.translation.features
    party: client
    statement: The query parameter "features" is a comma-separated list of known features. The known feature is TextToSpeech, in any letter case. The interop profile also allows requireVoice.
    severity: {interop: warning, documented: error}
    source: {document: usp-translation, section: Query Parameters}
    evidence: documented
    consequence: It is not known what Microsoft's service does. A server may reject the upgrade, or ignore the unknown feature and send no spoken translation.
    fix: To request a spoken translation, send features=texttospeech.
    refusal: {status: [400]}

  - id: usp.translation.one-voice
    party: client
    statement: The client gives at most one voice in the query parameter "voice".
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Query Parameters}
    evidence: documented
    consequence: It is not known what Microsoft's service does. A server may reject the upgrade, or use only one of the voices.
    fix: Send the "voice" parameter once, with the name of one voice.
    refusal: {status: [400]}

  - id: usp.translation.asks-in-context
    party: client
    statement: On the path /stt/speech/universal/v2, the client requests translation in speech.context. The query parameters "from" and "to" are not enough.
    severity: {interop: warning, documented: note}
    source: {document: service, section: The universal path}
    evidence: reported
    consequence: Microsoft's service recognises the speech but does not translate it.
    fix: In speech.context, set phraseDetection.onSuccess.action and phraseDetection.onInterim.action to "Translate", and list the target languages in translation.targetLanguages.
    needs: [messages]

  - id: usp.translation.event-body
    party: client
    statement: To change the target languages, the client sends an event message in which "id" is "translation", "name" is "updateLanguage", and "to" is the complete new list of languages.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Event Message}
    evidence: documented
    consequence: It is not known what Microsoft's service does. A server may keep the old target languages, or close the connection.
    fix: "Send {\"id\": \"translation\", \"name\": \"updateLanguage\", \"to\": [\"de\"]}."
    needs: [messages]
    refusal: {close: [1007]}

  - id: usp.translation.body-shape
    party: server
    statement: In the interop profile, the server puts TranslationStatus and Translations inside a Translation object. In the documented profile, it puts them at the top level of the body. A body that has them in both places passes in both profiles.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Translation.Phrase Message}
    evidence: observed
    consequence: If these members are only at the top level, both Speech SDKs lose every translation. The native SDK returns only the source text, and the JavaScript SDK hangs.
    fix: 'Send "Translation": {"TranslationStatus": "Success", "Translations": [...]}. You may also keep TranslationStatus and Translations at the top level.'
    needs: [messages]

  - id: usp.translation.result-body
    party: server
    statement: Every translation result has the integer members Offset and Duration. A final result (a phrase) also has RecognitionStatus. Each entry in Translations has Language and the translated text.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Translation.Phrase Message}
    evidence: observed
    consequence: Both Speech SDKs fail on a phrase without RecognitionStatus. They also fail on member names without quotes, which the samples in Microsoft's document have.
    fix: Send valid JSON, with Offset and Duration as integers. Add RecognitionStatus to each phrase, and Text to each hypothesis. Give each entry in Translations the strings Language and Text (or DisplayText). The schemas are schemas/usp/translation.*.json.
    needs: [messages]

  - id: usp.translation.failure-reason
    party: server
    statement: When TranslationStatus or SynthesisStatus is Error, the server also sends FailureReason.
    severity: {interop: warning, documented: error}
    source: {document: usp-translation, section: Translation.Phrase Message}
    evidence: documented
    consequence: The application cannot tell why the translation or its audio is missing.
    fix: Add a FailureReason string that describes the error, in the same JSON object as the status.
    needs: [messages]

  - id: usp.translation.delivered
    party: server
    statement: When the client has requested translation, the server returns recognised speech as a translation result.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Service-Originated Messages}
    evidence: documented
    consequence: The application gets the source text and no translation.
    fix: Read the target languages from the query parameter "to" or from speech.context, and respond with translation.phrase or translation.response.
    needs: [messages]

  - id: usp.translation.targets
    party: server
    statement: A successful final result has translations into all the current target languages, and into no other language. A hypothesis may omit target languages, but has no other language.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Event Message}
    evidence: documented
    consequence: The application does not get a language that it requested, or still gets a language that it removed.
    fix: Keep a list of targets for each connection. Accept the query parameter "to" both repeated (to=de&to=fr) and as a comma-separated list (to=de,fr). Apply an updateLanguage event after the next final result.
    needs: [messages]

  - id: usp.translation.update-timing
    party: server
    statement: The server applies an updateLanguage event only after it has sent the next final result.
    severity: {interop: warning, documented: error}
    source: {document: usp-translation, section: Client-Originated Messages}
    evidence: documented
    consequence: If the event removes a language, the current utterance never gets its final translation into that language.
    fix: Store the new list of target languages, and start to use it after sending the next final result.
    needs: [messages]

  - id: usp.translation.one-final-result
    party: server
    statement: The server does not send the same utterance both as speech.phrase and as a translation result.
    severity: {interop: warning, documented: warning}
    source: {document: sdk, section: Translation results}
    evidence: observed
    consequence: Both Speech SDKs raise two final-result events for one utterance.
    fix: Send only translation.phrase or translation.response for the utterance, and no speech.phrase.
    needs: [messages]

  - id: usp.voice.delivered
    party: server
    statement: When the client has requested a spoken translation, the server sends audio for each translated phrase, or reports that synthesis failed.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Translation.Synthesis Message}
    evidence: documented
    consequence: The application gets no audio, and neither Speech SDK reports an error.
    fix: Synthesise each translated phrase when the query has features=texttospeech or features=requireVoice, or when speech.context has the action Synthesize.
    needs: [messages]

  - id: usp.voice.only-when-asked
    party: server
    statement: The server sends a spoken translation only if the client requested one.
    severity: {interop: warning, documented: error}
    source: {document: usp-translation, section: Translation.Synthesis Message}
    evidence: documented
    consequence: Both Speech SDKs pass the audio to the application, which may play it.
    fix: Before synthesising, check that the client requested it, for example with features=texttospeech, features=requireVoice or the action Synthesize in speech.context.
    needs: [messages]

  - id: usp.voice.follows-phrase
    party: server
    statement: The server sends all translation.synthesis messages for a phrase after that translation.phrase, and before the next translation.phrase.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Translation.Synthesis Message}
    evidence: reported
    consequence: Only the order of messages shows which phrase the audio belongs to, so the application may play the audio with the wrong text.
    fix: Send the next translation.phrase only after translation.synthesis.end for the previous phrase. Do not synthesise audio for a hypothesis.
    needs: [messages]

  - id: usp.voice.audio-header
    party: server
    statement: The first translation.synthesis message of a phrase starts with a well-formed WAV or MP3 header that matches its Content-Type. On the universal path, if one spoken translation starts with a WAV header, the later ones of the turn do too.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Translation.Synthesis Message}
    evidence: recorded
    consequence: Both Speech SDKs pass the bytes to the application unchanged, so the application cannot tell the format of the audio.
    fix: Start the audio of each phrase with a new WAV or MP3 header. Set Content-Type to audio/x-wav or audio/mp3 to match.
    needs: [messages, audio]

  - id: usp.voice.ends
    party: server
    statement: The server ends each spoken translation with translation.synthesis.end or audio.end, before it sends turn.end.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Translation.Synthesis.End Message}
    evidence: documented
    consequence: The application never learns that the audio is complete.
    fix: After the last audio chunk, send translation.synthesis.end if the chunks were translation.synthesis messages, or audio.end if they were audio messages.
    needs: [messages]

  - id: usp.voice.end-body
    party: server
    statement: The body of translation.synthesis.end has the member SynthesisStatus, and the body of audio.end has the member Status.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Translation.Synthesis.End Message}
    evidence: observed
    consequence: The native SDK cancels the session with an error. The JavaScript SDK continues.
    fix: 'Send {"SynthesisStatus": "Success"} in translation.synthesis.end, and {"Status": "Success"} in audio.end.'
    needs: [messages]

  - id: usp.voice.language
    party: server
    statement: If audio.start has the member TranslationLanguage, and the client named voices for some of its targets, the member is one of those targets.
    severity: {interop: warning, documented: note}
    source: {document: sdk, section: Voice on the universal path}
    evidence: inferred
    consequence: The application plays a translation in another language than the one that it asked to hear.
    fix: Speak the targets that have a voice in synthesis.defaultVoices, which need not include the first target.
    needs: [messages]

  - id: usp.voice.stream-id
    party: server
    statement: The server's audio.start, audio and audio.end messages have an X-StreamId header.
    severity: {interop: warning, documented: note}
    source: {document: sdk, section: Voice on the universal path}
    evidence: inferred
    consequence: A client cannot tell which audio belongs to which target language. With one voice, both Speech SDKs work without X-StreamId.
    fix: Give all messages of one spoken translation the same X-StreamId.
    needs: [messages, message-headers]

  - id: usp.voice.has-audio
    party: server
    statement: A spoken translation that ends with the status Success has audio. If its WAV header gives a length, the audio has that length.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Synthesis}
    evidence: observed
    consequence: The application plays nothing, or only a part of the translation, and sees no error.
    fix: Send all the audio before the end message, with a header that gives its true length or 0. If synthesis failed, report the status Error.
    needs: [audio, messages]

  - id: usp.voice.finals-only
    party: server
    statement: The server speaks only final results, and each of them once. It does not speak a hypothesis.
    severity: {interop: warning, documented: error}
    source: {document: usp-translation, section: Synthesis}
    evidence: observed
    consequence: Both Speech SDKs pass the audio on, so the listener hears unfinished or repeated sentences.
    fix: Synthesise a translation only after sending its final result.
    needs: [messages]
