"""The headers under which speeds and directions are found."""

SPEED = (
    r"(hub(height)?)?(wind)?(speed|spd|velocity|vel)s?(bin|athub(height)?)?|ws(pd?)?",
    r"[uv](hub|0|inf)?|wind|m/?s|\[m/s\]|(wind)?geschwindigkeit|vitesse(duvent)?|velocidad(delviento)?|vindhastighed",
)
DIRECTION = (
    r"(wind)?(directions?|dir)|wd(ir)?|sector(cent(re|er)|angle|direction|mid\w*)|cent(re|er)(angle)?",
    r"angle|bearing|azimuth|theta|deg(rees)?|(wind)?richtung|direccion|retning",
    r"(wind|direction)?se[ck]tors?(no|nr|number|index)?",
)
FREQUENCY = (
    r"(sector|rel(ative)?)?(probability|prob|frequency|freq)(ofoccurrence)?|freqval",
    r"[fp]|share|weight|occurrence|percent(age)?|%|haufigkeit|frequence|frecuencia|hours",
)
COMPASS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
# With twelve sectors, WAsP gives these names to steps of 30°.
COMPASS_OF_TWELVE = ("N", "NNE", "ENE", "E", "ESE", "SSE", "S", "SSW", "WSW", "W", "WNW", "NNW")
