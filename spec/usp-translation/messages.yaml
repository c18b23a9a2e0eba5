# In addition to the messages of usp-recognition, and in the same form.
client:
  event:
    about: Replaces the target languages, from after the next final result.
    headers: event
    body: usp/event
    requirement: usp.translation.event-body
server:
  translation.hypothesis:
    about: The words so far, with their translations.
    body: usp/translation.hypothesis
    requirement: usp.translation.result-body
    event: partial
  translation.phrase:
    about: A final result, with its translations.
    body: usp/translation.phrase
    requirement: usp.translation.result-body
    event: final
  translation.response:
    about: The universal path's wrapper around a hypothesis or a phrase.
    body: usp/translation.response
    requirement: usp.translation.result-body
    event: partial
  translation.synthesis:
    about: The spoken translation of the last phrase. The first piece starts with its audio header.
    binary: true
    event: voice
  translation.synthesis.end:
    about: The spoken translation is complete, or has failed.
    body: usp/translation.synthesis.end
    requirement: usp.voice.end-body
    event: voice
  audio.start:
    about: The universal path's optional start of a spoken translation. Its body is not constrained.
    event: voice
  audio:
    about: The universal path's spoken translation.
    binary: true
    event: voice
  audio.end:
    about: The universal path's end of a spoken translation.
    body: usp/audio.end
    requirement: usp.voice.end-body
    event: voice
