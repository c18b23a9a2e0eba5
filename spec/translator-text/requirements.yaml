title: Translator Text API v3
protocols: [translator-text]
requirements:
  - id: translator-text.request.method
    party: client
    statement: /languages is read with GET, and every other operation is a POST.
    severity: {interop: error, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: reported
    consequence: The request is refused with 405000.
    fix: Use the operation's method.
    refusal: {code: [405000], by: translator-text.refusal.request}

  - id: translator-text.request.api-version
    party: client
    statement: The query has api-version=3.0.
    severity: {interop: error, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: reported
    consequence: The request is refused with 400021.
    fix: Add api-version=3.0, also on a resource's own host.
    refusal: {code: [400021], by: translator-text.refusal.request}

  - id: translator-text.request.content-type
    party: client
    statement: A POST has Content-Type application/json, with or without a charset.
    severity: {interop: error, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: documented
    consequence: The request is refused with 415000.
    fix: "Send Content-Type: application/json."
    needs: [http-headers]
    refusal: {code: [415000], by: translator-text.refusal.request}

  - id: translator-text.request.trace-id
    party: client
    statement: X-ClientTraceId, or ClientTraceId in the query, is a GUID if it is given.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Request headers}
    evidence: documented
    consequence: The request is refused with 400043.
    fix: Send a fresh UUID, or leave it out.
    refusal: {code: [400043], by: translator-text.refusal.request}

  - id: translator-text.request.region
    party: client
    statement: A region is an Azure region name, given in the same place as the key. Under documented it is one of the 23 listed.
    severity: {interop: warning, documented: error}
    source: {document: translator-text, section: Multi-service subscription}
    evidence: documented
    consequence: A regional key is refused with 401000.
    fix: Write westeurope, not West Europe. With Subscription-Key in the query, put Subscription-Region there too.
    refusal: {status: [401]}

  - id: translator-text.parameter.target
    party: client
    statement: Translate and the dictionary operations name their target in to, as a language tag.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Request parameters}
    evidence: recorded
    consequence: The request is refused with 400036.
    fix: Add to=de, or another language from /languages.
    refusal: {code: [400036, 400003], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.repeated-targets
    party: client
    statement: Several targets are given by repeating to, not as a comma list.
    severity: {interop: note, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: recorded
    consequence: None. The service takes the list that the JavaScript SDK sends.
    fix: Nothing, unless the server follows the documents to the letter.
    refusal: {code: [400036]}

  - id: translator-text.parameter.source
    party: client
    statement: from is a language tag. Only translate may leave it out or empty, to have the language detected.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Request parameters}
    evidence: reported
    consequence: The request is refused with 400035.
    fix: Leave from out instead of writing auto.
    refusal: {code: [400035, 400003], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.language
    party: client
    statement: language is a language tag, and transliterate has one.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Transliterate}
    evidence: documented
    consequence: The request is refused with 400003.
    fix: Add language=ja, or another language from /languages.
    refusal: {code: [400003, 400035, 400019], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.scripts
    party: client
    statement: fromScript, toScript and script are four-letter script codes in any letter case, and transliterate has the first two.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Transliterate}
    evidence: documented
    consequence: The request is refused with 400018, 400004 or 400073.
    fix: Use codes such as Latn and Jpan, as /languages lists them.
    refusal: {code: [400004, 400018, 400073], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.script-count
    party: client
    statement: If translate is given toScript, it has one for each target.
    severity: {interop: error, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: documented
    consequence: The request is refused with 400070.
    fix: Repeat toScript as often as to, in the same order.
    refusal: {code: [400070], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.text-type
    party: client
    statement: textType is plain or html, in any letter case.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: documented
    consequence: The request is refused with 400071.
    fix: Use one of the two, or leave it out.
    refusal: {code: [400071], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.options
    party: client
    statement: profanityAction is NoAction, Marked or Deleted, profanityMarker is Asterisk or Tag, and the switches are true or false.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: documented
    consequence: The request is refused with 400042.
    fix: Use one of the listed values, in any letter case.
    refusal: {code: [400042, 400000], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.category
    party: client
    statement: category is general, or the id of a custom system.
    severity: {interop: warning, documented: warning}
    source: {document: translator-text, section: Errors}
    evidence: inferred
    consequence: The request is refused with 400002.
    fix: Copy the category id from Custom Translator, or leave it out.
    refusal: {code: [400002], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.scope
    party: client
    statement: scope is a comma list of translation, transliteration and dictionary.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Languages}
    evidence: documented
    consequence: The request is refused with 400001.
    fix: Use the listed names, or leave scope out to get all three.
    refusal: {code: [400001], by: translator-text.refusal.parameter}

  - id: translator-text.parameter.supported
    party: client
    statement: The languages, scripts and category are ones that the server has, in a combination that it has.
    severity: {interop: warning, documented: warning}
    source: {document: translator-text, section: Errors}
    evidence: recorded
    consequence: The request is refused with the code that names what it lacks.
    fix: "Look them up in /languages. Tags have two letters where ISO 639-1 has one: ru, not rus."
    refusal:
      code: [400036, 400035, 400002, 400003, 400004, 400006, 400018, 400019, 400023, 400073, 400075, 400079, 400080]
      by: translator-text.refusal.unsupported

  - id: translator-text.body.json
    party: client
    statement: The body is JSON in UTF-8.
    severity: {interop: error, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: reported
    consequence: The request is refused with 400074.
    fix: Serialise it with a JSON library.
    needs: [request-body]
    refusal: {code: [400074, 400000], by: translator-text.refusal.body}

  - id: translator-text.body.double-quotes
    party: client
    statement: Strings in the body are in double quotes, though Microsoft's curl examples use single ones.
    severity: {interop: warning, documented: error}
    source: {document: translator-operations, section: Examples}
    evidence: documented
    consequence: A server with a strict parser answers 400074.
    fix: Serialise it with a JSON library.
    needs: [request-body]
    refusal: {code: [400074, 400000]}

  - id: translator-text.body.elements
    party: client
    statement: The body is an array of objects, each with a string named text or Text.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Request body}
    evidence: documented
    consequence: The request is refused with 400000, 400020 or 400005.
    fix: "Send [{\"text\": \"...\"}], even for one text."
    needs: [request-body]
    refusal: {code: [400000, 400005, 400020, 400074], by: translator-text.refusal.body}

  - id: translator-text.body.translation
    party: client
    statement: Each element sent to dictionary/examples also has a string named translation.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Dictionary examples}
    evidence: documented
    consequence: The request is refused with 400064.
    fix: Add the normalizedTarget that dictionary/lookup gave.
    needs: [request-body]
    refusal: {code: [400064, 400020], by: translator-text.refusal.body}

  - id: translator-text.limits.elements
    party: client
    statement: The array has no more elements than the operation allows.
    severity: {interop: warning, documented: error}
    source: {document: translator-operations, section: Service limits}
    evidence: documented
    consequence: The request is refused with 400072. The limits have grown over the years.
    fix: Split the batch, or set the endpoint's own limit in the configuration.
    needs: [request-body]
    refusal: {code: [400072], by: translator-text.refusal.limits}

  - id: translator-text.limits.characters
    party: client
    statement: No text, and not the request as a whole, has more characters than the operation allows. Translate counts each once for every target.
    severity: {interop: warning, documented: error}
    source: {document: translator-operations, section: Service limits}
    evidence: documented
    consequence: The request is refused with 400050 or 400077. The limits have grown over the years.
    fix: Split the text at sentence ends, or set the endpoint's own limit in the configuration.
    needs: [request-body]
    refusal: {code: [400050, 400077], status: [400, 413], by: translator-text.refusal.limits}

  - id: translator-text.refusal.request
    party: server
    statement: A wrong method, API version, content type or trace id is refused with its own code.
    severity: {interop: warning, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: documented
    consequence: A faulty client works here and fails against the real service, or cannot tell what it did wrong.
    fix: Run speechspec explain on the code that is due.

  - id: translator-text.refusal.parameter
    party: server
    statement: A missing or malformed parameter is refused with its own code.
    severity: {interop: warning, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: documented
    consequence: A faulty client works here and fails against the real service, or cannot tell what it did wrong.
    fix: Run speechspec explain on the code that is due.

  - id: translator-text.refusal.unsupported
    party: server
    statement: A language that does not exist is refused with 400036 as a target, and 400035 as the source.
    severity: {interop: warning, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: recorded
    consequence: The application takes untranslated text for a translation.
    fix: Check languages against the list that /languages gives.

  - id: translator-text.refusal.body
    party: server
    statement: A body that is not JSON, or not an array of texts, is refused with its own code.
    severity: {interop: warning, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: documented
    consequence: A faulty client works here and fails against the real service, or cannot tell what it did wrong.
    fix: Run speechspec explain on the code that is due.

  - id: translator-text.refusal.limits
    party: server
    statement: A request over a limit is refused with 400050, 400072 or 400077.
    severity: {interop: warning, documented: error}
    source: {document: translator-operations, section: Service limits}
    evidence: documented
    consequence: A client that works here fails against the real service.
    fix: Enforce the limits, or set the endpoint's own in the configuration.

  - id: translator-text.error.envelope
    party: server
    statement: "An error body is {\"error\": {\"code\", \"message\"}}, with a six-digit integer code that starts with the HTTP status. Under interop, the gateway's refusals and outages may have any body."
    severity: {interop: error, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: recorded
    consequence: Clients cannot tell the causes apart.
    fix: Send the envelope, with a code such as 400036 as a JSON number.
    needs: [response-body]

  - id: translator-text.error.content-type
    party: server
    statement: An error body is labelled application/json.
    severity: {interop: note, documented: error}
    source: {document: translator-text, section: Errors}
    evidence: recorded
    consequence: The JavaScript SDK leaves the body as an unparsed string. The service has labelled it text/plain.
    fix: "Send Content-Type: application/json."
    needs: [http-headers]

  - id: translator-text.headers.content-type
    party: server
    statement: A successful answer is labelled application/json.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Response body}
    evidence: observed
    consequence: The JavaScript SDK leaves the body as an unparsed string.
    fix: "Send Content-Type: application/json; charset=utf-8."
    needs: [http-headers]

  - id: translator-text.headers.request-id
    party: server
    statement: Every answer, an error too, has an X-RequestId.
    severity: {interop: warning, documented: error}
    source: {document: translator-operations, section: Response headers}
    evidence: recorded
    consequence: A failure cannot be traced in the server's logs. No SDK needs the header.
    fix: Send any value that is unique to the request.
    needs: [http-headers]

  - id: translator-text.headers.translate
    party: server
    statement: A successful translate has X-MT-System and X-Metered-Usage.
    severity: {interop: note, documented: error}
    source: {document: translator-operations, section: Response headers}
    evidence: recorded
    consequence: None for the SDKs. The service sent neither in 2018.
    fix: Name the system for each target, and count the characters.
    needs: [http-headers]

  - id: translator-text.headers.usage-is-integer
    party: server
    statement: X-Metered-Usage is an integer.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Response headers}
    evidence: observed
    consequence: The Python SDK raises an exception.
    fix: Send digits only.
    needs: [http-headers]

  - id: translator-text.headers.usage
    party: server
    statement: X-Metered-Usage is the number of input characters, markup included, times the number of targets.
    severity: {interop: warning, documented: warning}
    source: {document: translator-operations, section: Response headers}
    evidence: recorded
    consequence: Cost estimates that rely on it are wrong.
    fix: Count each text once for every target. Dictionary examples also count the translation.
    needs: [http-headers, request-body]

  - id: translator-text.headers.etag
    party: server
    statement: The language list has an ETag.
    severity: {interop: warning, documented: error}
    source: {document: translator-operations, section: Languages}
    evidence: recorded
    consequence: Clients cannot cache the list.
    fix: Send a quoted hash of the body.
    needs: [http-headers]

  - id: translator-text.result.body
    party: server
    statement: A successful answer fits its operation's schema.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Response body}
    evidence: recorded
    consequence: The SDKs check nothing, so the application meets missing or mistyped members.
    fix: Correct the member that the finding names. The schemas are in schemas/translator-text.
    needs: [response-body]

  - id: translator-text.result.one-per-element
    party: server
    statement: The answer has one result for each element of the request.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Response body}
    evidence: recorded
    consequence: Results are matched by position, so texts get each other's results.
    fix: Give a result for every element, an empty or repeated one too.
    needs: [request-body, response-body]

  - id: translator-text.result.one-per-target
    party: server
    statement: Each result has one translation for each target, in the order asked.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: recorded
    consequence: The application misses a language, or mixes them up.
    fix: Read to both repeated and as a comma list.
    needs: [response-body]

  - id: translator-text.result.target-languages
    party: server
    statement: Each translation's to is the language asked for, though it may be spelt otherwise, as zh-Hans for zh-cn.
    severity: {interop: warning, documented: warning}
    source: {document: translator-operations, section: Translate}
    evidence: recorded
    consequence: The application does not find its language.
    fix: Give the target's tag as /languages lists it.
    needs: [response-body]

  - id: translator-text.result.detected-language
    party: server
    statement: A result of translate or breaksentence has detectedLanguage if the request named no language.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: recorded
    consequence: The application cannot tell what language the text was in.
    fix: Add {"language", "score"} to each result.
    needs: [response-body]

  - id: translator-text.result.no-needless-detection
    party: server
    statement: A result has no detectedLanguage if the request named the language.
    severity: {interop: warning, documented: error}
    source: {document: translator-operations, section: Translate}
    evidence: recorded
    consequence: The application may take it that its language was ignored.
    fix: Leave the member out.
    needs: [response-body]

  - id: translator-text.result.asked-for-members
    party: server
    statement: A translation has sentLen and alignment when includeSentenceLength and includeAlignment ask for them.
    severity: {interop: warning, documented: warning}
    source: {document: translator-operations, section: Translate}
    evidence: recorded
    consequence: The application finds nothing there.
    fix: Add the member. An alignment may be an empty string.
    needs: [response-body]

  - id: translator-text.result.sentence-lengths
    party: server
    statement: Sentence lengths add up to the length of their text, in code points or in UTF-16 units.
    severity: {interop: warning, documented: warning}
    source: {document: translator-operations, section: Break sentence}
    evidence: recorded
    consequence: Cutting the text by them loses or shifts characters.
    fix: Count the spaces after a sentence with that sentence.
    needs: [request-body, response-body]

  - id: translator-text.result.alignment
    party: server
    statement: Each range of an alignment has inclusive offsets within its text.
    severity: {interop: warning, documented: warning}
    source: {document: translator-operations, section: Translate}
    evidence: recorded
    consequence: Highlighting by it marks the wrong words, or fails.
    fix: Write start:end-start:end, where end is the last character and not the one after.
    needs: [request-body, response-body]

  - id: translator-text.result.same-language
    party: server
    statement: A text whose source is its target comes back unchanged.
    severity: {interop: warning, documented: warning}
    source: {document: service, section: Translate}
    evidence: recorded
    consequence: A multilingual application garbles the original.
    fix: Pass the text through.
    needs: [request-body, response-body]

  - id: translator-text.result.script
    party: server
    statement: A transliteration names the script that was asked for, in any letter case.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Transliterate}
    evidence: recorded
    consequence: The application cannot tell what it got.
    fix: Copy toScript into script.
    needs: [response-body]

  - id: translator-text.result.back-translations
    party: server
    statement: Every list of back-translations has the word that was looked up.
    severity: {interop: warning, documented: warning}
    source: {document: translator-operations, section: Dictionary lookup}
    evidence: recorded
    consequence: An application that looks for the word there fails.
    fix: Include normalizedSource in each list.
    needs: [response-body]

  - id: translator-text.result.confidence-order
    party: server
    statement: Dictionary translations come in falling confidence.
    severity: {interop: note, documented: note}
    source: {document: service, section: Dictionary lookup}
    evidence: recorded
    consequence: An application that takes the first gets a worse one. No document promises the order.
    fix: Sort by confidence.
    needs: [response-body]

  - id: translator-text.result.language-groups
    party: server
    statement: The language list has the groups in scope and no others, and all three by default.
    severity: {interop: error, documented: error}
    source: {document: translator-operations, section: Languages}
    evidence: recorded
    consequence: The application finds no languages.
    fix: Read scope as a comma list.
    needs: [response-body]

  - id: translator-text.relation.not-modified
    party: server
    statement: A request for the language list with its current ETag in If-None-Match gets 304.
    severity: {interop: warning, documented: error}
    source: {document: translator-operations, section: Languages}
    evidence: documented
    consequence: Clients download the whole list each time.
    fix: Compare If-None-Match with the tag, and answer 304 with no body.

  - id: translator-text.relation.batch-order
    party: server
    statement: Reversing the elements of a batch reverses its results.
    severity: {interop: error, documented: error}
    source: {document: suite, section: Relations between runs}
    evidence: recorded
    consequence: Texts get each other's results.
    fix: Keep the request's order, also when working in parallel.
