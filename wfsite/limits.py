"""What the server refuses to take on. All are far above real use; `docs/api.md` lists them."""

MAX_UPLOAD_BYTES = 256 * 2**20
MAX_JSON_BYTES = 16 * 2**20
MAX_ZONES = 5000  # in a project
MAX_VERTICES = 200_000  # of all of a project's zones
MAX_SCENARIOS = 500  # in a project
MAX_TURBINE_TYPES = 50  # in a scenario
MAX_DIRECT_EVALUATION_SIZE = 40_000_000  # turbines × directions × speeds, while a request waits
MAX_QUEUED_RUNS = 50  # unfinished ones of a team
MAX_RUN_SECONDS = 24 * 3600
MAX_RUN_ATTEMPTS = 3
MAX_SIGN_IN_ATTEMPTS = 10  # failures for one name
SIGN_IN_WINDOW_SECONDS = 600
MAX_NAME_LENGTH = 200
