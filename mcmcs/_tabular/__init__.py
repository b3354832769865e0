"""Tables as people really save them: text in any dialect, Parquet, Excel and NetCDF.

table = open_table(path)                    # reads only the top of the file
cells = table.read(["Time", "Wind"])        # chosen columns, indexed by row number
table.times(cells["Time"]), table.numbers(cells["Wind"])
"""

from mcmcs._tabular.cells import fold
from mcmcs._tabular.layout import Column
from mcmcs._tabular.options import ReadOptions
from mcmcs._tabular.table import Table, open_table
from mcmcs._tabular.times import Timestamps

__all__ = ["Column", "ReadOptions", "Table", "Timestamps", "fold", "open_table"]
