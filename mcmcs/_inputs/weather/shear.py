"""Wind shear: from the height of the measurement to that of the hub."""

import math

from mcmcs._errors import InputError
from mcmcs._inputs.tables.options import Setting
from mcmcs._inputs.weather.series import setting_of
from mcmcs._scenario.weather import Weather

# The normal wind profile at sea in IEC 61400-3.
DEFAULT_SHEAR_EXPONENT = 0.14


def factor_to_hub(
    spec: Weather,
    height_m: float | None,
    hub_m: float | None,
    setting: Setting | None = None,
) -> tuple[float, list[str]]:
    """The factor, and a note on it."""
    setting = setting or setting_of(spec)
    if hub_m is None or height_m == hub_m:
        return 1.0, []
    if height_m is None:
        advice = setting("height_m", "METRES")
        return 1.0, [f"The wind's height is unknown, so it is taken as the hub's; see {advice}."]
    roughness_m = spec.roughness_length_m
    if roughness_m is None:
        exponent = DEFAULT_SHEAR_EXPONENT if spec.shear_exponent is None else spec.shear_exponent
        factor, law = (hub_m / height_m) ** exponent, f"power law, exponent {exponent:g}"
    elif min(height_m, hub_m) <= roughness_m:
        raise InputError(
            f"{setting('roughness_length_m', f'{roughness_m:g}')} must be below the "
            f"wind's height ({height_m:g} m) and the hub's ({hub_m:g} m)."
        )
    else:
        factor = math.log(hub_m / roughness_m) / math.log(height_m / roughness_m)
        law = f"log law, roughness length {roughness_m:g} m"
    return factor, [f"Wind × {factor:.3f} from {height_m:g} m to the hub at {hub_m:g} m ({law})."]
