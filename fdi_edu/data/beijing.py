"""Real hourly air quality at six stations in central Beijing, March 2013 to February 2017.

Measured by the Beijing Municipal Environmental Monitoring Center; published by Song Chen in the
UCI repository (doi:10.24432/C5RK5G), under CC BY 4.0 as reported by third parties.
"""

from collections.abc import Iterator, Sequence

import pandas as pd

from fdi_edu.core.settings import check_choice
from fdi_edu.core.tables import name_list
from fdi_edu.data.sources import DataSet

SOURCE = DataSet(
    "Beijing air-quality",
    "beijing",
    "Peiris94-dev/Beijing-Multi-Site-Air-Quality-Analysis",
    "0aa46c055fcca7da49ebac9329435ffe674b74c3",
)

STATIONS = ("Aotizhongxin", "Guanyuan", "Nongzhanguan", "Tiantan", "Wanliu", "Wanshouxigong")
POLLUTANTS = ("PM2.5", "PM10", "SO2", "NO2", "CO", "O3")  # all in µg/m³


def load(pollutants: Sequence[str] = ("O3", "NO2")) -> pd.DataFrame:
    """Return one row per hour, gaps included, with columns such as "O3 Tiantan"."""
    wanted = name_list(pollutants)
    for pollutant in wanted:
        check_choice("Each pollutant", pollutant, POLLUTANTS)
    clock, stations = ["year", "month", "day", "hour"], []
    for station in STATIONS:
        file = SOURCE.fetch(f"PRSA_Data_{station}_20130301-20170228.csv")
        table = pd.read_csv(file, usecols=clock + wanted)
        table.index = pd.to_datetime(table[clock])
        stations.append(table[wanted].add_suffix(f" {station}"))
    return pd.concat(stations, axis="columns", sort=True).rename_axis("time")


def summer_windows(data: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame, pd.DataFrame]]:
    """Yield a month, 800 training rows and the next 280 test rows, all of them complete.

    The 20 windows start on the first of April to August, 2013 to 2016.
    """
    complete = data.dropna()
    for year in range(2013, 2017):
        for month in range(4, 9):
            rows = complete.loc[f"{year}-{month:02}-01" :]
            yield f"{year}-{month:02}", rows.iloc[:800], rows.iloc[800:1080]
