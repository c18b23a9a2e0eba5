title: Translator Text API v3
protocols: [translator-text]
requirements:
  - id: translator-text.request.method
    party: client
    statement: The client uses GET for /languages, and POST for every other operation.
    severity: {interop: error, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: reported
    consequence: The server rejects the request with error code 405000.
    fix: Use GET for /languages, and POST for every other operation.
    refusal: {code: [405000], by: translator-text.refusal.request}

  - id: translator-text.request.api-version
    party: client
    statement: The client sends the query parameter api-version=3.0.
    severity: {interop: error, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: reported
    consequence: The server rejects the request with error code 400021.
    fix: Add api-version=3.0 to the query. It is also required on the host of an Azure resource, where the path already contains v3.0.
    needs: [query]
    refusal: {code: [400021], by: translator-text.refusal.request}

  - id: translator-text.request.content-type
    party: client
    statement: The client sends each POST request with Content-Type application/json, with or without a charset.
    severity: {interop: error, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: documented
    consequence: According to Microsoft's table of error codes, the server rejects the request with error code 415000.
    fix: "Send Content-Type: application/json."
    needs: [http-headers]
    refusal: {code: [415000], by: translator-text.refusal.request}

  - id: translator-text.request.trace-id
    party: client
    statement: If the client sends the X-ClientTraceId header or the ClientTraceId query parameter, its value is a GUID.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Request headers}
    evidence: documented
    consequence: According to Microsoft's table of error codes, the server rejects the request with error code 400043.
    fix: Send a new UUID as the trace id, or omit X-ClientTraceId and ClientTraceId.
    refusal: {code: [400043], by: translator-text.refusal.request}

  - id: translator-text.request.region
    party: client
    statement: If the client sends a region, it is an Azure region name, and it is in the same place as the key (headers or query). The documented profile allows only the 23 regions that Microsoft's document lists.
    severity: {interop: warning, documented: error}
    source: {document: translator-text, section: Multi-service subscription}
    evidence: documented
    consequence: The server rejects a regional key with error code 401000.
    fix: Write the region as westeurope, not West Europe. If Subscription-Key is in the query, also put Subscription-Region in the query.
    refusal: {status: [401]}

  - id: translator-text.parameter.target
    party: client
    statement: In a translate or dictionary request, the client gives the target language as a language tag in the query parameter "to".
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Request parameters}
    evidence: recorded
    consequence: The server rejects the request with error code 400036.
    fix: Add to=de to the query, or use another language that /languages lists.
    needs: [query]
    refusal: {code: [400036, 400003], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.repeated-targets
    party: client
    statement: To request several target languages, the client repeats the query parameter "to". It does not send a comma-separated list.
    severity: {interop: note, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: recorded
    consequence: There is no harm with Microsoft's service. It accepts the comma-separated list, which the JavaScript SDK sends.
    fix: No change is needed, unless the server follows the documents strictly. For such a server, send to=de&to=fr instead of to=de,fr.
    refusal: {code: [400036]}

  - id: translator-text.parameter.source
    party: client
    statement: The query parameter "from" is a language tag. Only in a translate request may the client omit it or leave it empty, so that the server detects the language.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Request parameters}
    evidence: reported
    consequence: The server rejects the request with error code 400035.
    fix: Set "from" to a language that /languages lists. To have the language detected in a translate request, omit "from" instead of sending from=auto.
    needs: [query]
    refusal: {code: [400035, 400003], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.language
    party: client
    statement: The query parameter "language" is a language tag. It is required in a transliterate request.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Transliterate}
    evidence: documented
    consequence: According to Microsoft's table of error codes, the server rejects the request with error code 400003.
    fix: Add language=ja to the query, or use another language that /languages lists.
    needs: [query]
    refusal: {code: [400003, 400035, 400019], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.scripts
    party: client
    statement: The query parameters fromScript, toScript and script are four-letter script codes, in any letter case. A transliterate request requires both fromScript and toScript.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Transliterate}
    evidence: documented
    consequence: According to Microsoft's table of error codes, the server rejects the request with error code 400018 (fromScript), 400004 (toScript) or 400073 (script).
    fix: Use script codes that /languages lists, for example fromScript=Jpan&toScript=Latn.
    needs: [query]
    refusal: {code: [400004, 400018, 400073], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.script-count
    party: client
    statement: If a translate request has the query parameter toScript, it has one toScript value for each target language.
    severity: {interop: error, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: documented
    consequence: According to Microsoft's table of error codes, the server rejects the request with error code 400070.
    fix: Send one toScript parameter for each "to" parameter, in the same order.
    needs: [query]
    refusal: {code: [400070], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.text-type
    party: client
    statement: The query parameter textType is plain or html, in any letter case.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: documented
    consequence: According to Microsoft's table of error codes, the server rejects the request with error code 400071.
    fix: Send textType=plain or textType=html, or omit the parameter.
    refusal: {code: [400071], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.options
    party: client
    statement: In the client's query, profanityAction is NoAction, Marked or Deleted, and profanityMarker is Asterisk or Tag. The parameters includeAlignment, includeSentenceLength and allowFallback are true or false.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: documented
    consequence: According to Microsoft's table of error codes, the server rejects the request with error code 400042.
    fix: Set profanityAction to NoAction, Marked or Deleted, and profanityMarker to Asterisk or Tag. Set includeAlignment, includeSentenceLength and allowFallback to true or false. The values are case-insensitive.
    refusal: {code: [400042, 400000], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.category
    party: client
    statement: The query parameter "category" is general, or the id of a custom translation system.
    severity: {interop: warning, documented: warning}
    source: {document: translator-text, section: Errors}
    evidence: inferred
    consequence: According to Microsoft's table of error codes, the server rejects the request with error code 400002.
    fix: Copy the category id from Custom Translator, or omit the "category" parameter.
    refusal: {code: [400002], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.scope
    party: client
    statement: The query parameter "scope" is a comma-separated list whose entries are translation, transliteration or dictionary.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Languages}
    evidence: documented
    consequence: According to Microsoft's table of error codes, the server rejects the request with error code 400001.
    fix: Use only the names translation, transliteration and dictionary, or omit "scope" to get all three groups.
    refusal: {code: [400001], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.supported
    party: client
    statement: The client requests only languages, scripts and a category that the server supports, and only in a combination that the server supports.
    severity: {interop: warning, documented: warning}
    source: {document: translator-text, section: Errors}
    evidence: recorded
    consequence: The server rejects the request. The error code shows which language, script, category or combination it does not support.
    fix: "Use the languages and scripts that /languages lists. If a language has a two-letter ISO 639-1 code, use that code: ru, not rus."
    refusal:
      code: [400036, 400035, 400002, 400003, 400004, 400006, 400018, 400019, 400023, 400073, 400075, 400079, 400080]
      by: translator-text.refusal.unsupported

  - id: translator-text.body.json
    party: client
    statement: The request body is valid JSON, encoded as UTF-8.
    severity: {interop: error, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: reported
    consequence: The server rejects the request with error code 400074.
    fix: Serialise the request body with a JSON library, and encode it as UTF-8.
    needs: [request-body]
    refusal: {code: [400074, 400000], by: translator-text.refusal.body}

  - id: translator-text.body.double-quotes
    party: client
    statement: Strings in the request body are in double quotes, although Microsoft's curl examples use single quotes.
    severity: {interop: warning, documented: error}
    source: {document: translator-operations, section: Examples}
    evidence: documented
    consequence: It is not known what Microsoft's service does. A server with a strict JSON parser rejects the request.
    fix: Use double quotes around strings and member names, or serialise the request body with a JSON library.
    needs: [request-body]
    refusal: {code: [400074, 400000]}

  - id: translator-text.body.elements
    party: client
    statement: The request body is an array of objects. Each object has a string member named text or Text.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Request body}
    evidence: documented
    consequence: According to Microsoft's table of error codes, the server rejects the request with error code 400000, 400020 or 400005.
    fix: 'Send an array such as [{"text": "..."}], even if there is only one text.'
    needs: [request-body]
    refusal: {code: [400000, 400005, 400020, 400074], by: translator-text.refusal.body}

  - id: translator-text.body.translation
    party: client
    statement: In a dictionary/examples request, each array element has a string member named translation, in addition to text.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Dictionary examples}
    evidence: documented
    consequence: According to Microsoft's table of error codes, the server rejects the request with error code 400064.
    fix: 'Send [{"text": WORD, "translation": TARGET}], where TARGET is a normalizedTarget value that dictionary/lookup returned.'
    needs: [request-body]
    refusal: {code: [400064, 400020], by: translator-text.refusal.body}

  - id: translator-text.limits.elements
    party: client
    statement: The array in the request body has no more elements than the operation allows.
    severity: {interop: warning, documented: error}
    source: {document: translator-operations, section: Service limits}
    evidence: documented
    consequence: According to Microsoft's table of error codes, the server rejects the request with error code 400072. Microsoft has raised its limits over the years.
    fix: Split the array into several requests. The default limits are 1,000 elements for translate, 100 for detect and breaksentence, and 10 for the other operations. If the endpoint has other limits, set them under "limits" in the speechspec configuration.
    needs: [request-body]
    refusal: {code: [400072], by: translator-text.refusal.limits}

  - id: translator-text.limits.characters
    party: client
    statement: Each text, and the request as a whole, has no more characters than the operation allows. In a translate request, each character counts once for every target language.
    severity: {interop: warning, documented: error}
    source: {document: translator-operations, section: Service limits}
    evidence: documented
    consequence: According to Microsoft's table of error codes, the server rejects the request with error code 400050 (one text is too long) or 400077 (the request is too large). Microsoft has raised its limits over the years.
    fix: Split the text at sentence boundaries, and send it in several requests. If the endpoint has other limits, set them under "limits" in the speechspec configuration.
    needs: [request-body]
    refusal: {code: [400050, 400077], status: [400, 413], by: translator-text.refusal.limits}

  - id: translator-text.refusal.request
    party: server
    statement: The server rejects a request that has a wrong method, API version, Content-Type or trace id, and uses the specific error code for that problem.
    severity: {interop: warning, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: documented
    consequence: A faulty client works with this server but may fail with Microsoft's service, or it cannot tell from the error what is wrong.
    fix: Respond with error code 405000 for a wrong method, 400021 for api-version, 415000 for Content-Type, and 400043 for the trace id. "speechspec explain CODE" describes each code.

  - id: translator-text.refusal.parameter
    party: server
    statement: The server rejects a request that has a missing or malformed query parameter, and uses the specific error code for that parameter.
    severity: {interop: warning, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: documented
    consequence: A faulty client works with this server but may fail with Microsoft's service, or it cannot tell from the error what is wrong.
    fix: 'Respond with the error code for the parameter: 400036 (to), 400035 (from), 400003 (language), 400018 (fromScript), 400004 (toScript), 400073 (script), 400070 (number of toScript values), 400071 (textType), 400002 (category), 400001 (scope) or 400042 (other options). "speechspec explain CODE" describes each code.'

  - id: translator-text.refusal.unsupported
    party: server
    statement: The server rejects a target language that does not exist with error code 400036, and a source language that does not exist with error code 400035.
    severity: {interop: warning, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: recorded
    consequence: The application treats untranslated text as a translation.
    fix: Check "to" and "from" against the languages that /languages lists. Respond with error code 400036 for an unknown "to", and 400035 for an unknown "from".

  - id: translator-text.refusal.body
    party: server
    statement: The server rejects a request body that is not JSON, or is not an array of objects with a text, and uses the specific error code for that problem.
    severity: {interop: warning, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: documented
    consequence: A faulty client works with this server but may fail with Microsoft's service, or it cannot tell from the error what is wrong.
    fix: Respond with error code 400074 if the body is not JSON, 400000 if it is not an array, 400020 if an element is not an object, 400005 for a missing or invalid text, and 400064 for a missing or invalid translation. "speechspec explain CODE" describes each code.

  - id: translator-text.refusal.limits
    party: server
    statement: The server rejects a request that exceeds a size limit with error code 400050, 400072 or 400077.
    severity: {interop: warning, documented: error}
    source: {document: translator-operations, section: Service limits}
    evidence: documented
    consequence: A client that exceeds the limits works with this server, but may fail with Microsoft's service.
    fix: Respond with error code 400050 if one text is too long, 400072 if there are too many elements, and 400077 if the whole request is too large. If the endpoint has other limits, set them under "limits" in the speechspec configuration.

  - id: translator-text.error.envelope
    party: server
    statement: 'The body of an error response is {"error": {"code": CODE, "message": TEXT}}. CODE is a six-digit integer whose first three digits are the HTTP status. The interop profile allows any body for outages, and for rejections by a gateway in front of the service.'
    severity: {interop: error, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: recorded
    consequence: Clients cannot tell which error occurred.
    fix: 'Send a body such as {"error": {"code": 400036, "message": TEXT}}. Write the code as a JSON number, without quotes.'
    needs: [response-body]

  - id: translator-text.error.content-type
    party: server
    statement: The server sends an error response with Content-Type application/json.
    severity: {interop: note, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: recorded
    consequence: The JavaScript SDK does not parse the error body, and returns it as a string. Microsoft's service has itself sent an error as text/plain.
    fix: "Send Content-Type: application/json."
    needs: [http-headers]

  - id: translator-text.headers.content-type
    party: server
    statement: The server sends a successful response with Content-Type application/json.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Response body}
    evidence: observed
    consequence: The JavaScript SDK does not parse the response body, and returns it as a string.
    fix: "Send Content-Type: application/json; charset=utf-8."
    needs: [http-headers]

  - id: translator-text.headers.request-id
    party: server
    statement: Every response from the server, including an error response, has an X-RequestId header.
    severity: {interop: warning, documented: error}
    source: {document: translator-operations, section: Response headers}
    evidence: recorded
    consequence: A failure cannot be traced in the server's logs. No SDK needs the X-RequestId header.
    fix: Add an X-RequestId header to the response. It may have any value that is unique to the request.
    needs: [http-headers]

  - id: translator-text.headers.translate
    party: server
    statement: A successful translate response has the headers X-MT-System and X-Metered-Usage.
    severity: {interop: note, documented: error}
    source: {document: translator-operations, section: Response headers}
    evidence: recorded
    consequence: The SDKs are not affected. In 2018, Microsoft's service sent neither X-MT-System nor X-Metered-Usage.
    fix: In X-MT-System, send the name of the translation system for each target language, separated by commas. In X-Metered-Usage, send the number of input characters multiplied by the number of target languages.
    needs: [http-headers]

  - id: translator-text.headers.usage-is-integer
    party: server
    statement: The value of the X-Metered-Usage response header is an integer.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Response headers}
    evidence: observed
    consequence: The Python SDK raises an exception.
    fix: Use only digits in the value of X-Metered-Usage.
    needs: [http-headers]

  - id: translator-text.headers.usage
    party: server
    statement: The X-Metered-Usage response header is the number of input characters, including markup, multiplied by the number of target languages. In dictionary/examples, the member translation counts too.
    severity: {interop: warning, documented: warning}
    source: {document: translator-operations, section: Response headers}
    evidence: recorded
    consequence: Cost estimates that rely on X-Metered-Usage are wrong.
    fix: Add up the characters of all input texts, and multiply by the number of target languages. For dictionary/examples, count both the text and the translation of each element.
    needs: [http-headers, request-body]

  - id: translator-text.headers.etag
    party: server
    statement: The response from /languages has an ETag header.
    severity: {interop: warning, documented: error}
    source: {document: translator-operations, section: Languages}
    evidence: recorded
    consequence: Clients cannot ask whether their copy of the list of languages is still current.
    fix: Add an ETag header whose value is a hash of the response body, in double quotes.
    needs: [http-headers]

  - id: translator-text.result.body
    party: server
    statement: The body of a successful response matches the JSON schema of its operation.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Response body}
    evidence: recorded
    consequence: The SDKs do not validate responses, so the application finds that members are missing or have the wrong JSON type.
    fix: "Return an array with one object for each input element. Required members: translations, each with text and to (translate); text and script (transliterate); language, score, isTranslationSupported and isTransliterationSupported (detect); sentLen (breaksentence). See schemas/translator-text for the types, the dictionary operations, and /languages, which returns an object."
    needs: [response-body]

  - id: translator-text.result.one-per-element
    party: server
    statement: The response has one result for each element of the request array.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Response body}
    evidence: recorded
    consequence: Clients match results to texts by position, so a text gets the result of a different text.
    fix: Return a result for every element, including empty and duplicate elements.
    needs: [request-body, response-body]

  - id: translator-text.result.one-per-target
    party: server
    statement: Each result of a translate request has one translation for each target language, in the order of the request.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: recorded
    consequence: The application does not get one of its languages, or uses a translation in the wrong language.
    fix: Accept the query parameter "to" both repeated (to=de&to=fr) and as a comma-separated list (to=de,fr). Return one entry in translations for each language, in that order.
    needs: [response-body]

  - id: translator-text.result.target-languages
    party: server
    statement: In each translation, the member "to" is the requested language. The server may use another name for the same language, such as zh-Hans for zh-CN, but not another script or region, such as sr-Cyrl for sr-Latn.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: recorded
    consequence: The application does not find the translation for the language that it requested.
    fix: Set "to" in each translation to the tag of the target language, as /languages lists it.
    needs: [response-body]

  - id: translator-text.result.detected-language
    party: server
    statement: If a translate or breaksentence request gives no source language, each result has the member detectedLanguage.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: recorded
    consequence: The application cannot tell what language the text was in.
    fix: 'Add "detectedLanguage": {"language": TAG, "score": NUMBER} to each result. The score is from 0 to 1.'
    needs: [response-body]

  - id: translator-text.result.no-needless-detection
    party: server
    statement: If the request gives the source language, the results do not have the member detectedLanguage.
    severity: {interop: warning, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: recorded
    consequence: The application may conclude that the server ignored the source language in the request.
    fix: Omit detectedLanguage when the request gives the source language ("from" in translate, "language" in breaksentence).
    needs: [response-body]

  - id: translator-text.result.asked-for-members
    party: server
    statement: Each translation has the member sentLen if the request has includeSentenceLength=true, and the member alignment if it has includeAlignment=true. HTML gets no alignment. With toScript=Latn, a translation in another script has the member transliteration.
    severity: {interop: warning, documented: warning}
    source: {document: translator-operations, section: Translate}
    evidence: recorded
    consequence: The application does not get the sentence lengths or the alignment that it requested.
    fix: 'For includeSentenceLength, add "sentLen": {"srcSentLen": [...], "transSentLen": [...]}. For includeAlignment, add "alignment": {"proj": RANGES}, where RANGES may be an empty string. For toScript, add "transliteration": {"script": SCRIPT, "text": TEXT}.'
    needs: [response-body]

  - id: translator-text.result.sentence-lengths
    party: server
    statement: The sentence lengths in sentLen, srcSentLen or transSentLen add up to the length of the text that they describe, in code points or in UTF-16 code units.
    severity: {interop: warning, documented: warning}
    source: {document: translator-operations, section: Break sentence}
    evidence: recorded
    consequence: An application that splits the text by these lengths loses characters, or splits at the wrong positions.
    fix: Include the spaces that follow a sentence in the length of that sentence.
    needs: [request-body, response-body]

  - id: translator-text.result.alignment
    party: server
    statement: Each range in alignment.proj lies within the source text or the translated text that it refers to. The start and end offsets are both inclusive.
    severity: {interop: warning, documented: warning}
    source: {document: translator-operations, section: Translate}
    evidence: recorded
    consequence: An application that highlights words by the alignment highlights the wrong words, or fails.
    fix: Write each pair of ranges as sourceStart:sourceEnd-targetStart:targetEnd. Each end is the index of the last character, not the index after it.
    needs: [request-body, response-body]

  - id: translator-text.result.same-language
    party: server
    statement: If the source language and the target language are the same, the server returns the text unchanged.
    severity: {interop: warning, documented: warning}
    source: {document: service, section: Translate}
    evidence: recorded
    consequence: An application that translates into several languages, including the source language, shows an altered version of the original text.
    fix: When "from" and "to" are the same language, copy the input text into the translation.
    needs: [request-body, response-body]

  - id: translator-text.result.script
    party: server
    statement: In each transliterate result, the member "script" is the script that the client requested in toScript, in any letter case.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Transliterate}
    evidence: recorded
    consequence: The application cannot tell which script the returned text is in.
    fix: Set "script" in each result to the value of the query parameter toScript.
    needs: [response-body]

  - id: translator-text.result.normalized-source
    party: server
    statement: In a dictionary/lookup result, normalizedSource has the word in lower case, however the client wrote it.
    severity: {interop: warning, documented: warning}
    source: {document: translator-operations, section: Dictionary lookup}
    evidence: documented
    consequence: An application that uses normalizedSource as a key, or passes it to dictionary/examples, treats one word as several.
    fix: Put the word in lower case in normalizedSource, and keep its usual spelling for displaySource.
    needs: [request-body, response-body]

  - id: translator-text.result.back-translations
    party: server
    statement: In a dictionary/lookup result, every backTranslations list contains the word that the client looked up.
    severity: {interop: warning, documented: warning}
    source: {document: translator-operations, section: Dictionary lookup}
    evidence: recorded
    consequence: An application that expects to find the original word in backTranslations fails.
    fix: In each backTranslations list, include an entry whose normalizedText equals the result's normalizedSource.
    needs: [response-body]

  - id: translator-text.result.confidence-order
    party: server
    statement: In a dictionary/lookup result, the translations are sorted by confidence, highest first.
    severity: {interop: note, documented: note}
    source: {document: service, section: Dictionary lookup}
    evidence: recorded
    consequence: An application that uses the first translation does not get the best one. Microsoft's service sorts them, but no document promises this order.
    fix: Sort the translations array by confidence, highest first.
    needs: [response-body]

  - id: translator-text.result.language-groups
    party: server
    statement: 'The response from /languages has exactly the groups that the client requested in the query parameter "scope". Without "scope", it has all three: translation, transliteration and dictionary.'
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Languages}
    evidence: recorded
    consequence: The application finds no languages.
    fix: Parse "scope" as a comma-separated list, and return one member for each group in it. If "scope" is missing, return translation, transliteration and dictionary. Filter a copy, so that the next request gets the whole list.
    needs: [response-body]

  - id: translator-text.relation.not-modified
    party: server
    statement: The server responds to a /languages request with HTTP 304 if the If-None-Match header contains the current ETag.
    severity: {interop: warning, documented: error}
    source: {document: translator-operations, section: Languages}
    evidence: documented
    consequence: Clients download the whole list of languages each time.
    fix: Compare If-None-Match with the current ETag. If they match, respond with HTTP 304 and no body.

  - id: translator-text.relation.batch-order
    party: server
    statement: The server returns results in the order of the request's elements. If the client sends the same elements in reverse order, the results are also in reverse order.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Relations between runs}
    evidence: recorded
    consequence: Clients match results to texts by position, so a text gets the result of a different text.
    fix: Return the results in the order of the request, even if the elements are processed in parallel.

  - id: translator-text.request.api-version-under-prefix
    party: client
    statement: The client sends api-version=3.0 even when the path starts with /translator/text/v3.0.
    severity: {interop: note, documented: error}
    source: {document: translator-operations, section: Virtual network support}
    evidence: documented
    consequence: Microsoft's service accepts the request, but a compatible server may reject it.
    fix: Add api-version=3.0 to the query.
    refusal: {code: [400021]}

  - id: translator-text.result.in-order
    party: server
    statement: Each result is the translation of the request element at the same position. The suite tells them apart by the numbers in the texts.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: recorded
    consequence: The application shows the wrong translation for a text, and sees no error.
    fix: Keep the index of each element through batching, caching and parallel work, and sort the results by that index as a number.
    needs: [response-body, request-body]

  - id: translator-text.result.utf-8
    party: server
    statement: The server reads the request body as UTF-8, whether or not Content-Type has a charset.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: documented
    consequence: Texts with characters beyond ASCII are corrupted. The JavaScript SDK and curl send such characters unescaped.
    fix: Decode the whole body as UTF-8 after all of it has arrived.
    needs: [response-body, request-body]

  - id: translator-text.result.whole-text
    party: server
    statement: The server translates the whole of each text. The translation of a sentence is not empty, and a text whose source and target language are the same is not cut off.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: inferred
    consequence: The application loses a part of the text, and sees no error.
    fix: Split a long text for the engine and join the results. If a text is too long, reject it with 400050.
    needs: [response-body, request-body]

  - id: translator-text.result.markup
    party: server
    statement: With textType=html, the translation keeps the tags of the text, and does not escape its entities again. Without it, the server does not escape characters as HTML entities.
    severity: {interop: warning, documented: warning}
    source: {document: translator-operations, section: Translate}
    evidence: inferred
    consequence: The page loses its structure, or the application shows &amp; in place of &.
    fix: For HTML, translate only the text between the tags. For plain text, do not escape the result.
    needs: [response-body, request-body]

  - id: translator-text.result.profanity-marker
    party: server
    statement: The server marks profanity only if profanityAction is Marked. It uses *** by default, and a profanity tag if profanityMarker is Tag.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: documented
    consequence: The application shows markers that it did not ask for, or cannot find the ones that it asked for.
    fix: Leave profanity as it is by default. Read profanityMarker only when profanityAction is Marked.
    needs: [response-body, request-body]

  - id: translator-text.relation.weak-etag
    party: server
    statement: The server also responds with HTTP 304 if If-None-Match contains the current ETag in its weak form, with W/ before it.
    severity: {interop: note, documented: note}
    source: {document: rfc9110, section: If-None-Match}
    evidence: documented
    consequence: Behind a proxy that compresses responses, and so makes their ETag weak, clients download the whole list of languages each time. It is not known what Microsoft's service does.
    fix: Remove W/ from both tags before comparing them.
  - id: translator-text.relation.detected-per-element
    party: server
    statement: The server detects the language of each element of a batch separately.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Detect}
    evidence: documented
    consequence: In a batch of mixed languages, texts are translated from the wrong language.
    fix: Run the detection once for each element.
