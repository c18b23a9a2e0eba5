message-bytes: {value: 65536, about: The largest client message that the service takes.}
audio-chunk-bytes: {value: 8192, about: The largest audio body that the documents allow.}
idle-seconds: {value: {interop: 300, documented: 180}, about: A connection without any message ends by then.}
connection-seconds: {value: 600, about: Any connection ends by then.}
