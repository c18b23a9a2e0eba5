title: Universal Speech Protocol, translation extension
protocols: [usp-translation]
requirements:
  - id: usp.translation.source
    party: client
    statement: A v1 translation URL names the spoken language in from, or a custom model with cid.
    severity: {interop: warning, documented: warning}
    source: {document: usp-translation, section: Query Parameters}
    evidence: inferred
    consequence: The server has no language to recognise.
    fix: Add from=en-US, or another locale, to the query.
    refusal: {status: [400], close: [1007]}

  - id: usp.translation.target
    party: client
    statement: "At least one target language is named before the audio, as a language tag: in to, repeated or as a comma list, or in speech.context."
    severity: {interop: warning, documented: warning}
    source: {document: usp-translation, section: Query Parameters}
    evidence: inferred
    consequence: The server refuses, or recognises without translating.
    fix: Add to=de, or another language, to the query.
    needs: [messages]
    refusal: {status: [400], close: [1007]}

  - id: usp.translation.no-language-parameter
    party: client
    statement: A v1 translation URL has no language parameter.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Query Parameters}
    evidence: documented
    consequence: The server ignores it or refuses the upgrade.
    fix: Use from instead.
    refusal: {status: [400]}

  - id: usp.translation.features
    party: client
    statement: "features is a comma list of known features: TextToSpeech in any letter case, and under interop also requireVoice."
    severity: {interop: warning, documented: error}
    source: {document: usp-translation, section: Query Parameters}
    evidence: documented
    consequence: An unknown feature is ignored, so a misspelt one gives no voice.
    fix: Use features=texttospeech.
    refusal: {status: [400]}

  - id: usp.translation.one-voice
    party: client
    statement: The query names at most one voice.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Query Parameters}
    evidence: documented
    consequence: The server refuses the upgrade, or uses only one.
    fix: Name a single voice.
    refusal: {status: [400]}

  - id: usp.translation.asks-in-context
    party: client
    statement: "On the universal path, speech.context asks for translation: from and to alone are not enough."
    severity: {interop: warning, documented: note}
    source: {document: service, section: The universal path}
    evidence: reported
    consequence: The service recognises the speech and translates nothing.
    fix: Set phraseDetection.onSuccess.action and onInterim.action to Translate, and translation.targetLanguages.
    needs: [messages]

  - id: usp.translation.event-body
    party: client
    statement: A change of targets is an event with id translation, name updateLanguage, and the whole new list in to.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Event Message}
    evidence: documented
    consequence: The targets stay as they were, or the server closes the connection.
    fix: "Send {\"id\": \"translation\", \"name\": \"updateLanguage\", \"to\": [\"de\"]}."
    needs: [messages]
    refusal: {close: [1007]}

  - id: usp.translation.body-shape
    party: server
    statement: TranslationStatus and Translations sit inside a Translation object under interop, and at the top level under documented. A body with both suits both.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Translation.Phrase Message}
    evidence: observed
    consequence: "From a flat body both SDKs lose every translation: the native one gives only the source text, and the JavaScript one stalls."
    fix: "Send \"Translation\": {\"TranslationStatus\": \"Success\", \"Translations\": [...]}. The flat members may stay beside it."
    needs: [messages]

  - id: usp.translation.result-body
    party: server
    statement: A translation result has integer Offset and Duration, a phrase its RecognitionStatus, and each translation a Language and its text.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Translation.Phrase Message}
    evidence: observed
    consequence: Both SDKs fail on a phrase without RecognitionStatus, and on the samples' unquoted keys.
    fix: Correct the member that the finding names.
    needs: [messages]

  - id: usp.translation.failure-reason
    party: server
    statement: A TranslationStatus or SynthesisStatus of Error comes with a FailureReason.
    severity: {interop: warning, documented: error}
    source: {document: usp-translation, section: Translation.Phrase Message}
    evidence: documented
    consequence: The application cannot tell why its translation or voice is missing.
    fix: Put FailureReason beside the status.
    needs: [messages]

  - id: usp.translation.delivered
    party: server
    statement: When translation was asked for, recognised speech comes back as a translation result.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Service-Originated Messages}
    evidence: documented
    consequence: The application gets the source text and no translation.
    fix: Take the targets from the query or from speech.context, and answer with translation.phrase or translation.response.
    needs: [messages]

  - id: usp.translation.targets
    party: server
    statement: A successful phrase is translated into exactly the target languages in force, and a hypothesis into no others.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Event Message}
    evidence: documented
    consequence: The application misses a language, or keeps getting one that it dropped.
    fix: Read to both repeated and as a comma list, and apply updateLanguage after the next final result.
    needs: [messages]

  - id: usp.translation.update-timing
    party: server
    statement: updateLanguage takes effect only after the next final result.
    severity: {interop: warning, documented: error}
    source: {document: usp-translation, section: Client-Originated Messages}
    evidence: documented
    consequence: The utterance under way never gets its final translation into a language that was dropped.
    fix: Keep the new list pending until the next final result is sent.
    needs: [messages]

  - id: usp.translation.one-final-result
    party: server
    statement: An utterance is not sent both as speech.phrase and as a translation result.
    severity: {interop: warning, documented: warning}
    source: {document: sdk, section: Translation results}
    evidence: observed
    consequence: Both SDKs raise two final events for it.
    fix: Send only the translation result.
    needs: [messages]

  - id: usp.voice.delivered
    party: server
    statement: When a voice was asked for, translated phrases are spoken, or the failure is reported.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Translation.Synthesis Message}
    evidence: documented
    consequence: The application waits for audio that never comes.
    fix: Honour features=texttospeech, features=requireVoice, and the Synthesize action in speech.context.
    needs: [messages]

  - id: usp.voice.only-when-asked
    party: server
    statement: No spoken translation is sent unless a voice was asked for.
    severity: {interop: warning, documented: error}
    source: {document: usp-translation, section: Translation.Synthesis Message}
    evidence: documented
    consequence: The client pays for, and may play, audio that it did not want.
    fix: Check the features before synthesising.
    needs: [messages]

  - id: usp.voice.follows-phrase
    party: server
    statement: translation.synthesis messages follow their own translation.phrase, and all come before the next one.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Translation.Synthesis Message}
    evidence: reported
    consequence: Nothing else ties audio to a phrase, so the client plays it with the wrong text.
    fix: Hold the next phrase back until translation.synthesis.end is sent. Never speak a hypothesis.
    needs: [messages]

  - id: usp.voice.audio-header
    party: server
    statement: The first translation.synthesis message of a phrase starts with a well-formed WAV or MP3 header that matches its Content-Type.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Translation.Synthesis Message}
    evidence: recorded
    consequence: The application cannot play the audio.
    fix: Start each phrase's audio with its own header.
    needs: [messages, audio]

  - id: usp.voice.ends
    party: server
    statement: A spoken translation is closed with translation.synthesis.end or audio.end before the turn ends.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Translation.Synthesis.End Message}
    evidence: documented
    consequence: The application never learns that the audio is complete.
    fix: Send the end message after the last piece.
    needs: [messages]

  - id: usp.voice.end-body
    party: server
    statement: translation.synthesis.end has a SynthesisStatus, and audio.end a Status.
    severity: {interop: error, documented: error}
    source: {document: usp-translation, section: Translation.Synthesis.End Message}
    evidence: observed
    consequence: The native SDK rejects the message.
    fix: "Send {\"SynthesisStatus\": \"Success\"} on v1, and {\"Status\": \"Success\"} in audio.end."
    needs: [messages]

  - id: usp.voice.stream-id
    party: server
    statement: audio.start, audio and audio.end carry an X-StreamId.
    severity: {interop: warning, documented: note}
    source: {document: sdk, section: Voice on the universal path}
    evidence: inferred
    consequence: The client cannot tell the audio of two languages apart.
    fix: Give all messages of one spoken translation the same X-StreamId.
    needs: [messages, message-headers]
