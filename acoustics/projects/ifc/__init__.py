"""From an architect's IFC model to room pairs. Only `reading` needs IfcOpenShell and Shapely."""
