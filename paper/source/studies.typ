// Every number here is read from a result file or the config, and so is every judgement of one.

#import "style.typ": *
#show: document-style.with("Buying ahead: further studies", "The forwardbuy project")

#include "readings.typ"
