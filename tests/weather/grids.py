"""Invented values in providers' NetCDF layouts. Only the point at SITE has 8 m/s and 1.5 m."""

import numpy as np
import pandas as pd
import xarray as xr

from tests.weather.layouts import TIMES, WAVES, WIND

SITE = (58.004, -1.495)
NORTH, EAST = np.arange(59, 56.9, -0.25), np.arange(-2.5, 0.6, 0.25)
PACKED = {"dtype": "int16", "scale_factor": 0.001, "add_offset": 1.0, "_FillValue": -32767}


def field(series, north, east):
    """[time, y, x]: the series at 58°N 1.5°W, and more with distance from there."""
    if np.ndim(north) == 1:
        north, east = np.meshgrid(north, east, indexing="ij")
    away = abs(north - 58) + abs((east + 1.5 + 180) % 360 - 180)
    return series[:, None, None] * (1 + np.minimum(away, 1))


def described(dims, values, units, long_name, **attributes):
    return dims, values, {"units": units, "long_name": long_name, **attributes}


def era5_wind(time="valid_time", east=EAST, times=TIMES):
    dims, wind = (time, "latitude", "longitude"), field(WIND, NORTH, east)
    variables = {
        f"{axis}{height}": described(
            dims, share * part * wind, "m s**-1", f"{height} metre {axis.upper()} wind component"
        )
        for height, share in ((10, 0.7), (100, 1))
        for axis, part in (("u", -0.6), ("v", 0.8))
    }
    variables["i10fg"] = described(dims, 1.4 * wind, "m s**-1", "Instantaneous 10 metre wind gust")
    return xr.Dataset(variables, {time: times, "latitude": NORTH, "longitude": east})


def era5_waves(time="valid_time", north=NORTH[::2], east=EAST[::2], times=TIMES):
    dims, waves = (time, "latitude", "longitude"), field(WAVES, north, east)
    variables = {
        "shww": described(dims, waves / 2, "m", "Significant height of wind waves"),
        "swh": described(dims, waves, "m", "Significant height of combined wind waves and swell"),
        "hmax": described(dims, 2 * waves, "m", "Maximum individual wave height"),
    }
    return xr.Dataset(variables, {time: times, "latitude": north, "longitude": east})


def era5_new():
    data = xr.merge([era5_wind(), era5_waves(north=NORTH, east=EAST)])
    return data.assign_coords(number=0, expver=("valid_time", ["0001"] * len(TIMES)))


def era5_old():
    """Packed, from 0 to 360°, with the latest hours in the early release."""
    east = np.sort(EAST % 360)
    data = xr.merge([era5_wind("time", east), era5_waves("time", NORTH, east)])
    is_final = data.time < TIMES[30]
    data = xr.concat([data.where(is_final), data.where(~is_final)], pd.Index([1, 5], name="expver"))
    data = data.transpose("time", "expver", ...)
    for variable in data.data_vars.values():
        variable.encoding = dict(PACKED)
    data.time.encoding = {"units": "hours since 1900-01-01 00:00:00.0", "dtype": "int32"}
    return data


def era5_point():
    return era5_new().sel(latitude=58, longitude=-1.5)


def era5_ensemble():
    return era5_new().drop_vars("number").expand_dims(number=[0, 1, 2])


def forecast_steps():
    data = era5_wind("time").coarsen(time=12).construct(time=("issued", "step"))
    data = data.rename(time="valid_time").rename_dims(issued="time")
    return data.assign_coords(time=TIMES[::12], step=pd.to_timedelta(np.arange(12), "h"))


def copernicus_waves():
    dims, waves = ("time", "latitude", "longitude"), field(WAVES, NORTH[::-1], EAST)
    name = "sea_surface_wave_significant_height"
    variables = {
        "VHM0_WW": described(dims, waves / 2, "m", "Spectral significant wind wave height"),
        "VHM0_SW1": described(dims, waves / 3, "m", "Spectral significant primary swell height"),
        "VHM0": described(dims, waves, "m", "Spectral significant wave height", standard_name=name),
        "VSDX": described(dims, waves / 9, "m s-1", "Stokes drift U"),
    }
    times = pd.date_range(TIMES[0], periods=len(TIMES), freq="3h")
    return xr.Dataset(variables, {"time": times, "latitude": NORTH[::-1], "longitude": EAST})


def copernicus_wind():
    dims, wind = ("time", "lat", "lon"), field(WIND, NORTH, EAST)
    variables = {
        f"{name}_wind{kind}": described(
            dims, part * wind, "m s-1", f"Stress-equivalent wind {name} component at 10 m"
        )
        for name, share in (("eastward", -0.6), ("northward", 0.8))
        for kind, part in (("", share), ("_bias", 0.01), ("_sdd", 0.1))
    }
    return xr.Dataset(variables, {"time": TIMES, "lat": NORTH, "lon": EAST})


def copernicus_buoy():
    """Each sensor has its own depth, and two values are flagged as bad."""
    times = pd.date_range(TIMES[0], periods=len(TIMES) + 2, freq="h")
    dims, empty = ("TIME", "DEPTH"), np.full(len(times), np.nan)
    flags = np.repeat(np.r_[np.ones(len(TIMES)), 4, 3].astype("int8")[:, None], 2, axis=1)
    meanings = {
        "flag_values": np.arange(5, dtype="int8"),
        "flag_meanings": "no_qc_performed good_data probably_good_data "
        "bad_data_that_are_potentially_correctable bad_data",
    }
    wind, waves = np.c_[np.r_[WIND, 45, 50], empty], np.c_[empty, np.r_[WAVES, 19, 20]]
    variables = {
        "DEPH": described(dims, np.tile([-4.0, 0], (len(times), 1)), "m", "Depth", positive="down"),
        "WSPD": described(
            dims, wind, "m s-1", "Horizontal wind speed", ancillary_variables="WSPD_QC"
        ),
        "GSPD": described(dims, 1.4 * wind, "m s-1", "Gust wind speed"),
        "VHM0": described(dims, waves, "m", "Spectral significant wave height (Hm0)"),
        "VAVH": described(dims, 0.9 * waves, "m", "Average height highest 1/3 wave (H1/3)"),
        "WSPD_QC": (dims, flags, meanings),
        "VHM0_QC": (dims, flags, meanings),
    }
    place = {"LATITUDE": np.full(len(times), 58.0), "LONGITUDE": np.full(len(times), -1.5)}
    return xr.Dataset(variables, {"TIME": times, **place})


def _turned():
    y, x = np.meshgrid(np.arange(-4, 5), np.arange(-5, 6), indexing="ij")
    return 58 + 0.025 * y + 0.01 * x, -1.5 + 0.05 * x - 0.02 * y


def nora3_wind():
    north, east = _turned()
    shares = np.array([0.7, 0.8, 0.9, 1, 1.1])[:, None, None]
    dims, wind = ("time", "height", "y", "x"), field(WIND, north, east)[:, None] * shares
    variables = {
        "wind_speed": described(dims, wind, "m/s", "Wind speed"),
        "wind_direction": described(dims, 0 * wind + 200, "degree", "Wind direction"),
        "projection_lambert": ((), 0),
    }
    heights = ("height", [10, 20, 50, 100, 250], {"units": "m"})
    place = {"latitude": (("y", "x"), north), "longitude": (("y", "x"), east)}
    return xr.Dataset(variables, {"time": TIMES, "height": heights, **place})


def nora3_waves():
    north, east = _turned()
    dims, waves = ("time", "rlat", "rlon"), field(WAVES, north, east)
    variables = {
        "ff": described(dims, field(WIND, north, east), "m s-1", "Wind speed at 10m"),
        "hs_sea": described(dims, waves / 2, "m", "Sea significant wave height"),
        "hs": described(dims, waves, "m", "Total significant wave height"),
        "hs_swell": described(dims, waves / 3, "m", "Swell significant wave height"),
        "latitude": (dims[1:], north),
        "longitude": (dims[1:], east),
    }
    rotated = {"rlat": np.arange(9.0), "rlon": np.arange(11.0)}
    return xr.Dataset(variables, {"time": TIMES, **rotated})


def arome():
    north, east = _turned()
    dims, wind = ("time", "height4", "y", "x"), field(WIND, north, east)[:, None]
    variables = {
        "x_wind_10m": described(dims, -0.6 * wind, "m/s", "Zonal 10 metre wind (U10M)"),
        "y_wind_10m": described(dims, 0.8 * wind, "m/s", "Meridional 10 metre wind (V10M)"),
        "x_wind_gust_10m": described(dims, wind, "m/s", "U-momentum of gusts in 10m"),
        "y_wind_gust_10m": described(dims, wind, "m/s", "V-momentum of gusts in 10m"),
        "forecast_reference_time": ((), TIMES[0]),
    }
    place = {"latitude": (("y", "x"), north), "longitude": (("y", "x"), east)}
    return xr.Dataset(variables, {"time": TIMES, "height4": ("height4", [10.0]), **place})


def wind_atlas_point():
    dims, wind = ("time", "height"), WIND[:, None] * [0.9, 1, 1.1]
    variables = {
        "WS": described(dims, wind, "m s-1", "Wind speed"),
        "WS10": described("time", 0.7 * WIND, "m s-1", "Wind speed at 10 m"),
    }
    return xr.Dataset(
        variables, {"time": TIMES, "height": [50, 100, 200], "XLAT": 58.0, "XLON": -1.5}
    )


def climate_model():
    dims = ("time", "lat", "lon")
    wind = described(dims, field(WIND, NORTH, EAST), "m s-1", "Near-Surface Wind Speed")
    times = xr.date_range("2021-01-12", periods=48, freq="3h", calendar="noleap", use_cftime=True)
    place = {"lat": NORTH, "lon": EAST, "height": ((), 10.0, {"units": "m"})}
    return xr.Dataset({"sfcWind": wind}, {"time": times, **place})


def stations():
    """Names that only the standard names explain."""
    dims, shares = ("station", "time"), np.array([[2], [1], [1.5]])
    name = "sea_surface_wave_significant_height"
    variables = {
        "p1": (
            dims,
            shares * WIND * 3600 / 1852,
            {"units": "knots", "standard_name": "wind_speed"},
        ),
        "p2": (dims, shares * WAVES * 100, {"units": "cm", "standard_name": name}),
        "lat": ("station", [57.0, 58.0, 58.3]),
        "lon": ("station", [2.0, -1.5, -1.5]),
    }
    return xr.Dataset(variables, {"time": TIMES, "station": ["a", "b", "c"]})


def cdip_buoy():
    """Each instrument has its own times."""
    variables = {
        "sstSeaSurfaceTemperature": described("sstTime", np.ones(5), "Celsius", "temperature"),
        "waveHs": described("waveTime", WAVES, "meter", "significant wave height"),
        "gpsLatitude": described("sstTime", np.full(5, 58.0), "degrees_north", "latitude"),
        "gpsLongitude": described("sstTime", np.full(5, -1.5), "degrees_east", "longitude"),
    }
    return xr.Dataset(coords={"sstTime": TIMES[:5], "waveTime": TIMES}).assign(variables)


def wrf():
    """Times are text, and the coordinates repeat at every step."""
    north, east = _turned()
    dims, wind = ("Time", "south_north", "west_east"), field(WIND, north, east)
    variables = {
        "Times": ("Time", TIMES.strftime("%Y-%m-%d_%H:%M:%S").to_numpy().astype("S19")),
        "U10": (dims, -0.6 * wind, {"units": "m s-1"}),
        "V10": (dims, 0.8 * wind, {"units": "m s-1"}),
        "XLAT": (dims, north + 0 * wind),
        "XLONG": (dims, east + 0 * wind),
    }
    return xr.Dataset(variables)


# Each with the height of its wind (0 if unknown, None without wind), and whether it has waves.
GRIDS = {
    era5_new: (100, True),
    era5_old: (100, True),
    era5_point: (100, True),
    forecast_steps: (100, False),
    copernicus_waves: (None, True),
    copernicus_wind: (10, False),
    copernicus_buoy: (4, True),
    nora3_wind: (100, False),
    nora3_waves: (10, True),
    arome: (10, False),
    wind_atlas_point: (100, False),
    climate_model: (10, False),
    stations: (0, True),
    cdip_buoy: (None, True),
    wrf: (10, False),
}
