idle-seconds: {value: 300, about: A session without audio ends by then. The figure is ours.}
silence-seconds: {value: 300, about: A session whose audio has been silent for so long ends. The figure is ours.}
session-seconds: {value: 5400, about: Any session ends at about this age.}
