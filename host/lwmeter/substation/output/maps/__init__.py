"""The noise map: as a figure for a page or a screen, and as DXF and GeoJSON for the planner's drawing."""
