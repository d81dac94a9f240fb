"""A site's geometry from DXF and GeoJSON, by layer. `importing` is the way in."""
