audio-seconds: {value: {interop: 60, documented: 10}, about: The longest audio in one request.}
