"""Prints what registry.mjs needs of PROJ's database, as JSON."""

import json
import sqlite3
import sys

import pyproj

database = sqlite3.connect(f"{pyproj.datadir.get_data_dir()}/proj.db")


def spelled(crs: pyproj.CRS, dialect: str) -> str | None:
    try:
        return crs.to_wkt(dialect)
    except pyproj.exceptions.CRSError:
        return None


systems = []
for authority, code in database.execute(
    """SELECT auth_name, code FROM crs_view
    WHERE auth_name IN ('EPSG', 'ESRI') AND type NOT IN ('vertical', 'engineering')
    ORDER BY deprecated, auth_name, CAST(code AS INTEGER)"""
):
    crs = pyproj.CRS.from_authority(authority, code)
    texts = [spelled(crs, dialect) for dialect in ("WKT2_2019", "WKT1_GDAL", "WKT1_ESRI")]
    systems.append({"code": int(code), "json": crs.to_json_dict(), "texts": [text for text in texts if text]})

aliases = database.execute(
    """SELECT alt_name, name FROM alias_name JOIN geodetic_datum USING (auth_name, code)
    WHERE table_name = 'geodetic_datum' AND auth_name = 'EPSG'
    UNION SELECT name, name FROM geodetic_datum WHERE auth_name = 'EPSG' AND NOT deprecated"""
).fetchall()

# The systems that EPSG takes to be WGS 84 without any shift, to within four meters.
unshifted = database.execute(
    """SELECT source_crs_code FROM helmert_transformation
    WHERE source_crs_auth_name = 'EPSG' AND target_crs_code = 4326 AND NOT deprecated AND accuracy <= 4
    AND tx = 0 AND ty = 0 AND tz = 0 AND coalesce(rz, 0) = 0"""
).fetchall()

json.dump(
    {
        "versions": dict(database.execute("SELECT key, value FROM metadata")),
        "systems": systems,
        "aliases": aliases,
        "unshifted": [int(code) for (code,) in unshifted],
    },
    sys.stdout,
)
