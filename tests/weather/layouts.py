"""Invented values in providers' layouts. Each has a mean wind of 8 m/s and waves of 1.5 m."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

TIMES = pd.date_range("2021-01-12", periods=48, freq="h")
WIND = np.tile([5.0, 6.5, 8.0, 9.5, 11.0, 9.0, 7.0, 8.0], 6)
WAVES = np.tile([1.0, 1.2, 1.5, 1.8, 2.0, 1.5], 8)


@dataclass(frozen=True)
class Sample:
    top: str
    row: str
    """A format of the time `t`, the wind `w` in m/s and other units, a gust `g` and waves `h`."""
    height_m: float | None = None
    end: str = ""
    step: str = "h"
    asks_for_unit: str | None = None
    """The unit, where the file leaves it in doubt."""

    @property
    def has_wind(self):
        return any(f"{{{key}" in self.row for key in ("w", "kn", "kmh", "mph", "tenths", "u"))

    @property
    def has_waves(self):
        return "{h" in self.row or "{cm" in self.row

    @property
    def text(self):
        times = pd.date_range(TIMES[0], periods=len(TIMES), freq=self.step)
        rows = [
            self.row.format(
                t=t,
                w=w,
                wc=f"{w}".replace(".", ","),
                kn=w * 3600 / 1852,
                kmh=w * 3.6,
                mph=w / 0.44704,
                tenths=round(10 * w),
                u=-0.6 * w,
                v=0.8 * w,
                g=round(1.4 * w, 1),
                h=h,
                hc=f"{h}".replace(".", ","),
                cm=round(100 * h),
                ending=t.hour + 1,
                n=n + 1,
                unix=int(t.timestamp()),
            )
            for n, (t, w, h) in enumerate(zip(times, WIND, WAVES, strict=True))
        ]
        return "\n".join([self.top, *rows, self.end]).strip("\n") + "\n"


SERVICES = {
    "smhi": Sample(
        "Stationsnamn;Stationsnummer;Stationsnät;Mäthöjd (meter över marken)\n"
        "Ön A;99999;SMHIs stationsnät;12.0\n\n"
        "Parameternamn;Beskrivning;Enhet\n"
        "Vindhastighet;medelvärde 10 min, 1 gång/tim;meter per sekund\n\n"
        "Tidsperiod (fr.o.m);Tidsperiod (t.o.m);Höjd (meter över havet);Latitud (decimalgrader);"
        "Longitud (decimalgrader)\n"
        "1995-08-01 00:00:00;2024-01-01 00:00:00;33.0;57.0;18.0\n\n"
        "Datum;Tid (UTC);Vindhastighet;Kvalitet;;Tidsutsnitt:",
        "{t:%Y-%m-%d;%H:%M:%S};{w};G",
        12,
    ),
    "fmi": Sample(
        "Havaintoasema,Vuosi,Kuukausi,Päivä,Aika [Paikallinen aika],Keskituulen nopeus [m/s],"
        "Puuskanopeus [m/s]",
        "Saari,{t.year},{t.month},{t.day},{t:%H:%M},{w},{g}",
    ),
    "fmi_older": Sample(
        "Year,m,d,Time,Time zone,Gust speed (m/s),Wind speed (m/s)",
        "{t.year},{t.month},{t.day},{t:%H:%M},UTC,{g},{w}",
    ),
    "met_norway": Sample(
        "Navn;Stasjon;Tid(norsk normaltid);Høyeste vindkast (1 t);Middelvind",
        "Fyr;SN99999;{t:%d.%m.%Y %H:%M};12,5;{wc}",
        10,
        end="Data er gyldig per 01.02.2021 (CC BY 4.0), Meteorologisk institutt (MET);;;;",
    ),
    "met_office": Sample(
        "Conventions,G,BADC-CSV,1\ntitle,G,uk-mean-wind-obs\nheight,G,57,m\n"
        "long_name,mean_wind_speed,Mean wind speed,knots\ntype,mean_wind_speed,float\ndata\n"
        "ob_end_time,id_type,id,ob_hour_count,met_domain_name,src_id,mean_wind_dir,"
        "mean_wind_speed,max_gust_speed,mean_wind_speed_q",
        "{t},WIND,1,1,HCM,9,200,{kn:.3f},30,6",
        10,
        end="end data",
    ),
    "met_office_in_m_per_s": Sample(
        "ob_time,id,met_domain_name,src_id,wind_speed_unit_id,wind_direction,wind_speed",
        "{t},1,SYNOP,9,1,200,{w}",
        10,
        asks_for_unit="m/s",
    ),
    "met_eireann": Sample(
        "Station Name: HEAD\nStation Height: 20 M \nLatitude:55.372  ,Longitude: -7.339\n\n\n"
        "date:  -  Date and Time (utc)\nrain:  -  Precipitation Amount (mm)\t  \n"
        "wdsp:  -  Mean Wind Speed (knot)\nwddir: -  Predominant Wind Direction (degree)\n"
        "ind:   -  Indicator\n\ndate,ind,rain,ind,wdsp,ind,wddir",
        "{t:%d-%b-%Y %H:%M},0,0.0,2,{kn:.3f},2,200",
        10,
    ),
    "meteo_france": Sample(
        "NUM_POSTE;NOM_USUEL;LAT;LON;ALTI;AAAAMMJJHH;RR1;FF;QFF;DD;FXY;FF2",
        "29000001;ILE;48.4;-5.0;64;{t:%Y%m%d%H};0.0;{w};1;200;{g};",
        10,
    ),
    "dwd_ten_minutes": Sample(
        "STATIONS_ID;MESS_DATUM;  QN;FF_10;DD_10;eor",
        "       9999;{t:%Y%m%d%H%M};    3;  {w}; 200;eor",
        10,
        step="10min",
    ),
    "dwd_daily": Sample(
        "STATIONS_ID;MESS_DATUM;QN_3;  FX;  FM;QN_4; RSK;eor",
        "9999;{t:%Y%m%d};10;{g};{w};3;0.0;eor",
        10,
        step="D",
    ),
    "knmi": Sample(
        "# FH : Uurgemiddelde windsnelheid (in 0.1 m/s)\n# STN,YYYYMMDD,HH,DD,FH,FX",
        "  999,{t:%Y%m%d},{ending},200,{tenths},150",
        10,
    ),
    "geosphere": Sample("time,station,dd,ff,ffx", "{t:%Y-%m-%dT%H:%M}+00:00,9,200,{w},{g}"),
    "meteoswiss": Sample(
        "station_abbr;reference_timestamp;tre200h0;fkl010h1;fkl010h0;fu3010h0",
        "ABC;{t:%d.%m.%Y %H:%M};3.0;{g};{w};{kmh:.1f}",
        10,
    ),
    "canada": Sample(
        '"Longitude (x)","Latitude (y)","Station Name","Date/Time (LST)","Year","Month","Day",'
        '"Time (LST)","Wind Dir (10s deg)","Wind Spd (km/h)","Wind Spd Flag","Wind Chill"',
        '"-60.0","43.9","ISLE","{t:%Y-%m-%d %H:%M}","{t:%Y}","{t:%m}","{t:%d}","{t:%H:%M}","20",'
        '"{kmh:.1f}","","-5"',
        10,
    ),
    "australia": Sample(
        "hm,Station Number,Year Month Day Hour Minutes in YYYY,MM,DD,HH24,MI format in Local "
        "standard time,Wind speed in km/h,Wind speed quality,Wind direction in degrees true,"
        "Speed of maximum windgust in last 10 minutes in  km/h,#",
        "hm,99999,{t:%Y,%m,%d,%H,%M},{kmh:.1f},N,200,60.0,#",
    ),
    "brazil": Sample(
        "REGIAO:;NE\nESTACAO:;ILHA\nALTITUDE:;20,5\n"
        "Data;Hora UTC;VENTO, DIREÇÃO HORARIA (gr) (° (gr));VENTO, RAJADA MAXIMA (m/s);"
        "VENTO, VELOCIDADE HORARIA (m/s);",
        "{t:%Y/%m/%d;%H%M} UTC;200;14,2;{wc};",
    ),
    "aemet": Sample(
        "fecha;indicativo;nombre;altitud;dir;velmedia;racha;horaracha",
        "{t:%Y-%m-%d};9999X;CABO;50;20;{wc};15,3;13:20",
        step="D",
    ),
    "noaa_isd": Sample(
        '"STATION","DATE","SOURCE","LATITUDE","LONGITUDE","WND","TMP"',
        '"99999","{t:%Y-%m-%dT%H:%M:%S}","4","57.0","2.0","200,1,N,{tenths:04},1","+0050,1"',
        10,
    ),
    "noaa_isd_lite": Sample(
        "", "{t:%Y %m %d %H}    50    20 10100   200 {tenths:5} 4 -9999 -9999", 10
    ),
    "airport": Sample(
        "station,valid,tmpf,drct,sknt,gust,peak_wind_gust",
        "ABC,{t:%Y-%m-%d %H:%M},40.0,200.00,{kn:.3f},M,M",
    ),
    "meteostat": Sample("time,temp,wdir,wspd,wpgt,pres", "{t},5.0,200,{kmh:.1f},60.0,1010", 10),
    "visual_crossing": Sample(
        "name,datetime,temp,feelslike,windgust,windspeed,winddir,sealevelpressure",
        "Isle,{t:%Y-%m-%dT%H:%M:%S},5,2,50,{kmh:.1f},200,1010",
        10,
        asks_for_unit="km/h",
    ),
}

BUOYS = {
    "cefas": Sample(
        "Time (GMT),Dominant (peak) wave period (s),Significant wave height (Hm0) (m),"
        "Average (zero crossing) wave period (s),Temperature (°C)",
        "{t:%Y-%m-%dT%H:%M:%S},7.1,{h},5.0,8.0",
    ),
    "canada_buoy": Sample(
        "STN_ID,DATE,Q_FLAG,LATITUDE,LONGITUDE,DEPTH,VCAR,VTPK,VWH$,VCMX,WDIR,WSPD,WSS$,GSPD",
        "C44999,{t:%m/%d/%Y %H:%M},1,44.0,63.0,60,{h},8.0,1.4,3.1,200,{w},7.7,{g}",
    ),
    "puertos": Sample(
        "LISTADO DE DATOS\n\nHm0  : Altura significante Espectral (m)\nHmax : Altura Maxima (m)\n"
        "VelV : Velocidad media del viento (m/s)\nDirV : Direccion media del viento (0=N,90=E)\n\n"
        "AA  MM  DD  HH   Hm0  Hmax  VelV  DirV",
        "{t:%Y  %m  %d  %H}  {h}  3.1  {w}  200",
    ),
    "candhis": Sample("DateHeure;H13D;H110D;HMAXD;TH13D;HM0;TP", "{t};1.41;1.9;2.6;7.0;{h};9.0"),
    "queensland": Sample(
        "Date/Time (AEST),Hs (m),Hmax (m),Tz (s),Tp (s),SST (degrees C)",
        "{t:%Y-%m-%dT%H:%M},{h},3.0,5.0,9.0,24",
    ),
    "in_centimetres": Sample(
        "Datum;Tijd;Significante golfhoogte in cm;Windsnelheid in m/s",
        "{t:%d-%m-%Y;%H:%M:%S};{cm};{wc}",
    ),
    "spotter": Sample(
        "Battery Voltage (V),Epoch Time,Significant Wave Height (m),Peak Period (s),"
        "Wind Speed (m/s),Wind Direction (deg),Partition0 Significant Wave Height (m)",
        "4.0,{unix},{h},8.0,{w},200,0.7",
    ),
    "erddap_one_header": Sample(
        "time (UTC),wd (degrees_true),wspd (m s-1),gst (m s-1),wvht (m),wspu (m s-1),wspv (m s-1)",
        "{t:%Y-%m-%dT%H:%M:%SZ},200,{w},{g},{h},{u:.2f},{v:.2f}",
    ),
    "tides_and_currents": Sample(
        "Date,Time (GMT),Wind Speed (kn),Wind Dir (deg),Wind Gust (kn),Air Temp (°F)",
        "{t:%Y/%m/%d,%H:%M},{kn:.3f},200,30,50",
    ),
    "copernicus_csv": Sample(
        "time,latitude,longitude,VHM0_SW1,VHM0_WW,VHM0,VTPK", "{t},55.0,3.0,0.4,0.9,{h},8.0"
    ),
    "fino": Sample(
        "# Station: FINO\n# Parameter: Windgeschwindigkeit_102m\n# Unit: m/s\n"
        "Time\tValue\tMinimum\tMaximum\tDeviation\tQuality",
        "{t}\t{w}\t3.0\t{g}\t0.8\t2",
        102,
        step="10min",
    ),
}

MASTS_AND_TOOLS = {
    "nrg": Sample(
        "SymphoniePRO Export\n\nSite Properties\nElevation:\t300\n\nSensor History\n"
        "Channel:\t1\nType:\tAnemometer\nHeight:\t80.00\nScale Factor:\t0.765\nUnits:\tm/s\n\n"
        "Channel:\t2\nType:\tAnemometer\nHeight:\t60.00\nScale Factor:\t0.765\nUnits:\tm/s\n\n"
        "Data\n"
        "Timestamp\tCh1_Anem_80.00m_N_Avg_m/s\tCh1_Anem_80.00m_N_SD_m/s\t"
        "Ch1_Anem_80.00m_N_Gust_m/s\tCh2_Anem_60.00m_N_Avg_m/s\tCh13_Vane_78.00m_N_Avg_deg",
        "{t}\t{w}\t0.8\t{g}\t6.1\t200",
        80,
        step="10min",
    ),
    "ammonit": Sample(
        "Date/time,Top 100m;wind_speed;Avg,Top 100m;wind_speed;Max,Top 100m;wind_speed;Count,"
        "Low 60m;wind_speed;Avg,Vane;wind_direction;Avg",
        "{t},{w},{g},600,6.1,200",
        100,
        step="10min",
    ),
    "windcube": Sample(
        "HeaderSize=4\nID System=WLS7-0\nAltitudes (m)=\t40\t100\ntimezone=UTC+0\n"
        "Timestamp (end of interval)\tInt Temp (°C)\t40m Wind Speed (m/s)\t"
        "100m Wind Speed (m/s)\t100m Wind Speed Dispersion (m/s)\t100m Wind Speed min (m/s)\t"
        "100m Z-wind (m/s)\t100m Data Availability (%)",
        "{t:%Y/%m/%d %H:%M}\t20\t6.1\t{w}\t0.8\t3.0\t0.1\t100",
        100,
        step="10min",
    ),
    "zx_lidar": Sample(
        "CSV Converter: v1,Filter: v1,Averager: v1,Measurement heights: 99m 39m\n"
        "Reference,Time and Date,Timestamp (s),Met Wind Speed (m/s),Wind Direction (deg) at 99m,"
        "Horizontal Wind Speed (m/s) at 99m,Horizontal Wind Speed Std. Dev. (m/s) at 99m,"
        "Vertical Wind Speed (m/s) at 99m,Horizontal Wind Speed (m/s) at 39m",
        "{n},{t:%d/%m/%Y %H:%M:%S},6637{n:05},3.1,200,{w},0.8,0.1,6.1",
        99,
    ),
    "windpro": Sample(
        "windPRO meteo export\nTime zone: UTC\n\n"
        "TimeStamp\tMeanWindSpeedUID_100.0m|Mean wind speed|L-1.00|U75.00\t"
        "DirectionUID_100.0m|Wind direction|L0.00|U360.00\t"
        "MeanWindSpeedUID_50.0m|Mean wind speed|L-1.00|U75.00\tTimeStampStatus\n"
        "\t[m/s]\t[Degrees]\t[m/s]\t",
        "{t:%Y-%m-%d %H:%M}\t{w}\t200\t6.1\t0",
        100,
    ),
    "wind_toolkit": Sample(
        "SiteID,1,Site Timezone,-5,Data Timezone,0,Longitude,-70.0,Latitude,41.0\n"
        "Year,Month,Day,Hour,Minute,wind speed at 80m (m/s),wind speed at 100m (m/s),"
        "wind direction at 100m (deg)",
        "{t.year},{t.month},{t.day},{t.hour},30,6.1,{w},200",
        100,
    ),
    "nasa_power": Sample(
        "-BEGIN HEADER-\nNASA/POWER Hourly Data\nElevation from MERRA-2: Average = 20.5 meters\n"
        "Parameter(s): \nWS10M     MERRA-2 Wind Speed at 10 Meters (m/s) \n"
        "WS50M     MERRA-2 Wind Speed at 50 Meters (m/s) \n-END HEADER-\nYEAR,MO,DY,HR,WS10M,WS50M",
        "{t.year},{t.month},{t.day},{t.hour},6.1,{w}",
        50,
    ),
    "pvgis": Sample(
        "Latitude (decimal degrees):\t55.0\nElevation (m):\t12\n\ntime,G(i),H_sun,T2m,WS10m,Int",
        "{t:%Y%m%d:%H}10,0.0,0.0,3.0,{w},0.0",
        10,
        end="\nG(i): Global irradiance on the inclined plane (plane of the array) (W/m2)\n"
        "T2m: 2-m air temperature (degree Celsius)\nWS10m: 10-m total wind speed (m/s)\n"
        "Int: 1 means solar radiation values are reconstructed\n\n\nPVGIS (c) European Union, 2001",
    ),
    "open_meteo_marine": Sample(
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
        "55.0,3.0,0.0,0,GMT,GMT\n\n"
        "time,wind_wave_height (m),wave_height (m),swell_wave_height (m),wave_period (s)",
        "{t:%Y-%m-%dT%H:%M},0.9,{h},0.4,6.0",
    ),
    "meteoblue": Sample(
        "location,Isle,Isle\nlat,55.0,55.0\nlon,3.0,3.0\nvariable,Wind Speed,Wind Direction\n"
        "unit,km/h,°\nlevel,100 m,100 m\nresolution,hourly,hourly\n\n"
        "timestamp,Isle Wind Speed [100 m],Isle Wind Direction [100 m]",
        "{t:%Y%m%dT%H%M},{kmh:.1f},200",
        100,
    ),
    "nora10": Sample(
        "  WAM WIND AND WAVES\n  LATITUDE: 56.52, LONGITUDE: 3.24\n"
        "                  ATMOSPHERE               TOTAL SEA     WIND SEA     SWELL\n"
        "YEAR  M  D  H  T2m  W10  W100  D10  D100  HS  TP  HS  TP  HS  TP",
        "{t.year} {t.month} {t.day} {t.hour} 5.0 6.1 {w} 200 200 {h} 8.0 0.9 5.0 0.4 11.0",
        100,
        step="3h",
    ),
    "merra": Sample("time,U10M,V10M,U50M,V50M,T2M", "{t},1.0,2.0,{u:.2f},{v:.2f},280", 50),
    "legend_with_codes": Sample(
        "# Anemometer height: 25 m\n# Missing value: 77.7\n# V1: mean wind speed [knots]\n"
        "# V2: significant wave height [cm]\ntime,V1,V2",
        "{t},{kn:.3f},{cm}",
        25,
        end="2021-01-14 00:00:00,77.7,77.7",
    ),
    "scale_in_the_header": Sample(
        "time;wind speed at 60 m [0.1 m/s];Hs [0.01 m]", "{t};{tenths};{cm}", 60
    ),
}

OTHER_SHAPES = {
    "a_row_for_each_variable": Sample(
        "variable,platform_id,time,longitude,latitude,depth,value,value_qc",
        "WSPD,B1,{t},3.0,55.0,-4,{w},1\nGSPD,B1,{t},3.0,55.0,-4,{g},1\nVHM0,B1,{t},3.0,55.0,0,{h},1",
    ),
    "a_row_for_each_component": Sample(
        "time;parameter;height;value;unit",
        "{t};u;80;{u:.2f};m/s\n{t};v;80;{v:.2f};m/s\n{t};u;10;1;m/s\n{t};v;10;2;m/s",
        80,
    ),
    "a_row_for_each_height": Sample("time,height,wind (kn)", "{t},10,6.1\n{t},90,{kn:.3f}", 90),
    "height_of_the_station": Sample("time,height,wind", "{t},350,{w}"),
    "units_in_columns": Sample("time,wind_speed,unit,Hs,Hs_unit", "{t},{kn:.3f},knots,{cm},cm"),
    "units_in_one_line": Sample(
        "# Units: wind in knots, gusts in km/h, waves in cm\ntime,wind,gust,Hs",
        "{t},{kn:.3f},50,{cm}",
    ),
    "scale_of_the_only_column": Sample(
        "# scale_factor: 0.1\n# units: m/s\ntime,wind", "{t},{tenths}"
    ),
    "spaces_and_decimal_commas": Sample(
        "Lat=55,0  Lon=5,0  Hub-Height=60  Timezone=00,0\n\n"
        "YYYYMMDD HHMM  M(m/s) D(deg)  T(C) RH(%)",
        "{t:%Y%m%d %H%M}    {wc}    200    5,0   80,0",
        60,
    ),
    "swell_called_swh": Sample(
        "#YY  MM DD hh mm WVHT  SwH  SwP  WWH\n#yr  mo dy hr mn    m    m  sec    m",
        "{t:%Y %m %d %H %M} {h} 0.5 9.0 0.8",
    ),
    "date_taken_for_a_number": Sample(
        "Stations Id;Mess Datum;F;D", "9999;2.0{t:%y%m%d%H}e+09;{w};200", 10
    ),
}

SAMPLES = SERVICES | BUOYS | MASTS_AND_TOOLS | OTHER_SHAPES
