title: Speech-to-text REST API for short audio
protocols: [speech-rest]
requirements:
  - id: speech-rest.request.method
    party: client
    statement: The client sends the audio with the POST method.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Audio formats}
    evidence: documented
    consequence: The server rejects the request.
    fix: Use POST. To use the WebSocket protocol (USP) on this path instead, send a WebSocket upgrade request.
    refusal: {status: [400, 404, 405]}

  - id: speech-rest.request.language
    party: client
    statement: The client's query has a language parameter, or a cid parameter that selects a custom model.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Query parameters}
    evidence: reported
    consequence: The server rejects the request with HTTP 400 "Invalid CID or language".
    fix: Add language=en-US, or another locale, to the query.
    needs: [query]
    refusal: {status: [400], by: speech-rest.refusal.request}

  - id: speech-rest.request.locale
    party: client
    statement: The query parameter "language" is a full locale, such as en-US.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: Query parameters}
    evidence: reported
    consequence: According to Microsoft's document, the server rejects an unsupported language with HTTP 400. The service has rejected language=en in this way over WebSocket.
    fix: "Add the region to the language: send en-US, not en."
    refusal: {status: [400], by: speech-rest.refusal.request}

  - id: speech-rest.request.options
    party: client
    statement: The query parameter format is simple or detailed, and the query parameter profanity is masked, removed or raw. The values are case-insensitive.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Query parameters}
    evidence: documented
    consequence: It is not known what Microsoft's service does. A server may reject the request, or silently use the default value.
    fix: Set format to simple or detailed, and profanity to masked, removed or raw. Omit a parameter to get its default.
    refusal: {status: [400]}

  - id: speech-rest.request.credential-header
    party: client
    statement: The client sends its key or token in a header, and not only in the query.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: Authentication}
    evidence: documented
    consequence: A server that follows Microsoft's document finds no credential, and rejects the request. A credential in the query also appears in logs.
    fix: 'Send the key in the Ocp-Apim-Subscription-Key header, or send a token as "Authorization: Bearer TOKEN".'
    needs: [http-headers, credentials]
    refusal: {status: [401, 403]}

  - id: speech-rest.request.content-type
    party: client
    statement: The client sends a Content-Type header with an audio media type.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Request headers}
    evidence: documented
    consequence: It is not known what Microsoft's service does. A server may reject the request, or fail to decode the audio.
    fix: Set Content-Type to "audio/wav; codecs=audio/pcm; samplerate=16000" or "audio/ogg; codecs=opus".
    needs: [http-headers]
    refusal: {status: [400, 415]}

  - id: speech-rest.request.documented-content-type
    party: client
    statement: 'The client''s Content-Type is exactly one of the two values in Microsoft''s document: "audio/wav; codecs=audio/pcm; samplerate=16000" or "audio/ogg; codecs=opus".'
    severity: {interop: note, documented: error}
    source: {document: speech-rest, section: Request headers}
    evidence: observed
    consequence: No harm is known. Published clients write codec= instead of codecs=, put the codec in quotes, or send only audio/wav.
    fix: No change is needed, unless the server follows the document strictly. For such a server, send exactly "audio/wav; codecs=audio/pcm; samplerate=16000" or "audio/ogg; codecs=opus".
    needs: [http-headers]
    refusal: {status: [400, 415]}

  - id: speech-rest.request.accept
    party: client
    statement: If the client sends an Accept header, it includes application/json. The interop profile also allows a wildcard such as */*.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: Request headers}
    evidence: documented
    consequence: The server may reject the request. Some HTTP frameworks send an unsuitable Accept header by default.
    fix: "Send Accept: application/json."
    needs: [http-headers]
    refusal: {status: [400, 406]}

  - id: speech-rest.request.expect-continue
    party: client
    statement: 'When the client uploads audio with chunked transfer encoding, it sends the header "Expect: 100-continue".'
    severity: {interop: note, documented: error}
    source: {document: speech-rest, section: Request headers}
    evidence: observed
    consequence: No harm is known. Published clients omit the Expect header.
    fix: 'Send "Expect: 100-continue", so that the server can reject the request before the client uploads the audio.'
    needs: [transfer]

  - id: speech-rest.audio.present
    party: client
    statement: The request body contains audio.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: reported
    consequence: The server rejects the request with HTTP 400 "No audio data received".
    fix: Send the bytes of the audio file as the request body. With curl, use --data-binary @FILE.
    refusal: {status: [400], by: speech-rest.refusal.audio}

  - id: speech-rest.audio.matches-content-type
    party: client
    statement: "The audio in the request body has the format that Content-Type declares: WAV, or Opus in an Ogg container."
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Audio formats}
    evidence: reported
    consequence: The server rejects the request with HTTP 400 "Unsupported audio format", or returns the status InitialSilenceTimeout.
    fix: Convert the audio to WAV or Ogg Opus, and send the matching Content-Type. A browser's MediaRecorder produces WebM or MP4, even if the file name ends in .wav.
    needs: [request-body]
    refusal: {status: [400, 415], by: speech-rest.refusal.audio}

  - id: speech-rest.audio.riff-header
    party: client
    statement: When the client sends WAV audio, the request body starts with the WAV (RIFF) header.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: Chunked transfer}
    evidence: documented
    consequence: The server may reject the request with HTTP 400, or guess the audio format.
    fix: Send the whole WAV file, including its header, directly as the request body. Do not send it as a multipart form upload.
    needs: [request-body]
    refusal: {status: [400], by: speech-rest.refusal.audio}

  - id: speech-rest.audio.wav-header
    party: client
    statement: The client's WAV header is well formed, and its fields are consistent with each other.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: reported
    consequence: Microsoft's service responds with HTTP 400 "Unsupported audio format", or with the status InitialSilenceTimeout, when it cannot use the audio. It is not known which fields of the header it checks.
    fix: In the WAV header, set block align to the number of channels multiplied by the bytes per sample. Set byte rate to block align multiplied by the sample rate.
    needs: [request-body]
    refusal: {status: [400], by: speech-rest.refusal.audio}

  - id: speech-rest.audio.documented-format
    party: client
    statement: The client's WAV audio is 16 kHz, 16-bit, mono PCM.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: Audio formats}
    evidence: documented
    consequence: The server may reject the audio, or recognise no speech in it. It is not known what Microsoft's service does with other formats.
    fix: Convert the audio to 16 kHz, 16-bit mono PCM before sending.
    needs: [request-body]
    refusal: {status: [400]}

  - id: speech-rest.audio.opus-format
    party: client
    statement: The client's Ogg Opus audio is mono, and was encoded from 16 kHz audio. An Opus header that gives no sample rate (the value 0) is allowed.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: Audio formats}
    evidence: documented
    consequence: The server may reject the audio. It is not known what Microsoft's service does with other Opus formats.
    fix: Convert the audio to 16 kHz mono before encoding it as Opus.
    needs: [request-body]
    refusal: {status: [400]}

  - id: speech-rest.audio.length
    party: client
    statement: The audio in one request is at most 60 s long in the interop profile, and at most 10 s long in the documented profile.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Introduction}
    evidence: reported
    consequence: The server rejects the request, or transcribes only the first part of the audio.
    fix: Split the audio at pauses and send each part in its own request, or use the WebSocket protocol (USP).
    needs: [request-body]
    refusal: {status: [400, 413]}

  - id: speech-rest.refusal.request
    party: server
    statement: The server rejects a request whose language is missing or invalid with HTTP 400.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: reported
    consequence: A faulty client works with this server, but fails with Microsoft's service.
    fix: Validate the query parameter "language" before reading the audio. Respond with HTTP 400 if it is invalid, or if both "language" and "cid" are missing.

  - id: speech-rest.refusal.audio
    party: server
    statement: The server rejects a request with HTTP 400 if it has no audio, or has audio that cannot be decoded.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: documented
    consequence: The client concludes that the audio was silent, when it actually sent invalid audio. Microsoft's service has itself been seen to report invalid audio as silence.
    fix: Decode the audio in the format that Content-Type declares, and respond with HTTP 400 if decoding fails.

  - id: speech-rest.response.continue
    party: server
    statement: 'If the request has "Expect: 100-continue", the server sends 100 Continue before it sends a successful response.'
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: documented
    consequence: A client that waits for 100 Continue delays every upload until its own timeout expires.
    fix: Send 100 Continue as soon as you have read and accepted the request line and headers.
    needs: [transfer]

  - id: speech-rest.response.content-type
    party: server
    statement: The server sends a recognition result with Content-Type application/json.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: HTTP status codes}
    evidence: documented
    consequence: A client that relies on Content-Type does not parse the result.
    fix: "Send Content-Type: application/json; charset=utf-8."
    needs: [http-headers]

  - id: speech-rest.result.body
    party: server
    statement: The response body is one JSON object whose RecognitionStatus is Success, NoMatch, InitialSilenceTimeout, BabbleTimeout or Error. Offset and Duration are integers, and a Success result has the recognised text. The documented profile also allows numbers in quotes.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Response parameters}
    evidence: reported
    consequence: The application finds that members of the result are missing or have the wrong JSON type.
    fix: Always send RecognitionStatus. With Success, add Offset and Duration as JSON integers in ticks of 100 ns, and add DisplayText or NBest. Each NBest entry needs Display, and a Confidence from 0 to 1. The schema is schemas/speech-rest/result.json.
    needs: [response-body]

  - id: speech-rest.result.format
    party: server
    statement: A successful result has NBest if the client sent format=detailed. Otherwise it has DisplayText.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Response parameters}
    evidence: documented
    consequence: The application finds no text. For example, the Python package SpeechRecognition needs Display and Confidence in the first NBest entry.
    fix: Read the query parameter "format". Send NBest for detailed. Send DisplayText for simple, which is the default.
    needs: [response-body]

  - id: speech-rest.result.first-is-best
    party: server
    statement: If a result has both DisplayText and NBest, DisplayText equals the Display member of the first NBest entry.
    severity: {interop: warning, documented: error}
    source: {document: speech-rest, section: Response parameters}
    evidence: documented
    consequence: The simple format and the detailed format give different transcripts.
    fix: Put the main result first in NBest, and copy its Display value into DisplayText.
    needs: [response-body]

  - id: speech-rest.result.ranked
    party: server
    statement: The entries of NBest are sorted by Confidence, highest first.
    severity: {interop: note, documented: error}
    source: {document: speech-rest, section: Response parameters}
    evidence: documented
    consequence: An application that sorts by Confidence chooses a different text from one that uses the first entry. The example in a later edition of Microsoft's document is not sorted either.
    fix: Sort the NBest entries by Confidence, highest first.
    needs: [response-body]

  - id: speech-rest.result.within-audio
    party: server
    statement: The time range given by Offset and Duration lies within the audio that the client sent.
    severity: {interop: error, documented: error}
    source: {document: speech-rest, section: Response parameters}
    evidence: documented
    consequence: The application places captions or cuts the audio at the wrong position.
    fix: Count Offset from the start of the audio. Give Offset and Duration in ticks of 100 ns.
    needs: [request-body, response-body]

  - id: speech-rest.relation.chunking
    party: server
    statement: The result does not depend on whether the client sends the audio whole or in chunks of any size. For the same audio, the start and end times of the result differ by at most one second.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Relations between runs}
    evidence: inferred
    consequence: The results that a client gets depend on the size of its audio buffer.
    fix: Join the HTTP chunks into one byte stream before decoding the audio.

  - id: speech-rest.relation.formats-agree
    party: server
    statement: For the same audio, the server returns the same text in the simple format and in the detailed format.
    severity: {interop: warning, documented: warning}
    source: {document: speech-rest, section: Response parameters}
    evidence: documented
    consequence: The transcript changes when the client switches between the simple and the detailed format.
    fix: In the simple format, set DisplayText to the Display value of the first NBest entry of the detailed format.

  - id: speech-rest.error.body
    party: server
    statement: 'The body of an HTTP 400 response is {"Message": TEXT}, which is the format that Microsoft''s service uses.'
    severity: {interop: note, documented: note}
    source: {document: service, section: Errors}
    evidence: reported
    consequence: A client that displays the error message finds no message. No document describes the format of the error body.
    fix: 'Send {"Message": TEXT}, where TEXT explains why the request was rejected.'
    needs: [response-body]

  - id: speech-rest.assessment.header
    party: client
    statement: The header Pronunciation-Assessment is a JSON object in UTF-8, encoded as standard base64, with + and /.
    severity: {interop: error, documented: error}
    source: {document: speech-features, section: Pronunciation assessment over REST}
    evidence: documented
    consequence: The server cannot read the parameters. It may reject the request, or return no scores.
    fix: Encode the JSON text as standard base64, on one line.
    needs: [http-headers]
    refusal: {status: [400]}

  - id: speech-rest.assessment.parameters
    party: client
    statement: The header Pronunciation-Assessment has a ReferenceText. GradingSystem is FivePoint or HundredMark, Granularity is Phoneme, Word or FullText, and Dimension is Basic or Comprehensive.
    severity: {interop: warning, documented: warning}
    source: {document: speech-features, section: Pronunciation assessment over REST}
    evidence: documented
    consequence: A server may reject the request, or silently use the default value.
    fix: Send ReferenceText. Use one of the listed values for each other parameter, or omit it to get the first value.
    needs: [http-headers]
    refusal: {status: [400]}

  - id: speech-rest.assessment.audio-length
    party: client
    statement: The audio for a pronunciation assessment lasts at most 30 s.
    severity: {interop: warning, documented: warning}
    source: {document: speech-features, section: Pronunciation assessment over REST}
    evidence: documented
    consequence: A server may reject the request, or assess only a part of the audio.
    fix: Send at most 30 s of audio in one request.
    needs: [http-headers, request-body]
    refusal: {status: [400]}

  - id: speech-rest.assessment.given
    party: server
    statement: If the request has the header Pronunciation-Assessment, the first NBest entry of a recognised result has scores. A server may lack this feature.
    severity: {interop: warning, documented: warning}
    source: {document: speech-features, section: Pronunciation assessment over REST}
    evidence: documented
    consequence: The application gets no scores, and may fail when it reads them.
    fix: Decode the header, and add the scores to the first NBest entry.
    needs: [http-headers, response-body]

  - id: speech-rest.assessment.body
    party: server
    statement: The scores are directly in the NBest entry and in its words. A comprehensive assessment has AccuracyScore, FluencyScore, CompletenessScore and PronScore. A word with a score has ErrorType.
    severity: {interop: warning, documented: warning}
    source: {document: speech-features, section: Pronunciation assessment over REST}
    evidence: documented
    consequence: An application that follows Microsoft's document does not find a score.
    fix: Do not wrap the scores in a PronunciationAssessment object, as USP does. Send all four if Dimension is Comprehensive.
    needs: [http-headers, response-body]

  - id: speech-rest.assessment.words
    party: server
    statement: If the granularity is Word or Phoneme, a pronunciation assessment has a list named Words, with scores for the words.
    severity: {interop: warning, documented: warning}
    source: {document: speech-features, section: Pronunciation assessment over REST}
    evidence: documented
    consequence: The application cannot show which words were mispronounced.
    fix: Add Words to the first NBest entry, and give each word an AccuracyScore and an ErrorType.
    needs: [http-headers, response-body]

  - id: speech-rest.assessment.range
    party: server
    statement: Pronunciation scores are from 0 to 5 in the grading system FivePoint, which is the default, and from 0 to 100 in HundredMark.
    severity: {interop: warning, documented: warning}
    source: {document: speech-features, section: Pronunciation assessment over REST}
    evidence: documented
    consequence: The application shows a score on the wrong scale.
    fix: Read GradingSystem, and scale every score to it.
    needs: [http-headers, response-body]
