version: 1
url: http://127.0.0.1:1
urls: {token: "http://127.0.0.1:2"}
region: westeurope
proxy: http://127.0.0.1:3
ca-file: ca.pem
audio: speech.wav
timeout: 5
concurrency: 2
rate: 1.5
languages:
  spoken: de-DE
  targets: [en]
  voice: en-US-JennyNeural
  custom-model: model
  dictionary: fr
  transliteration: {language: ru, from-script: Cyrl, to-script: Latn, text: да}
limits: {speech-rest.audio-seconds: 30}
lacks: [credentials, voice]
