"""What the three processes agree on: files in their temporary folder, and exit codes."""

from enum import IntEnum

# A line for each change, with the fraction done and the words for it as JSON.
PROGRESS = "progress"
# The Building as JSON, or the message of a refusal.
ANSWER = "answer"
LOG = "log"


class Ending(IntEnum):
    READ = 0
    CRASHED = 70
    REFUSED = 71
    OUT_OF_TIME = 72
    OUT_OF_MEMORY = 73
    OUT_OF_SPACE = 74
    NO_LIBRARIES = 75
    KILLED = 76
