"""Files of nodes and edges. They are streamed both ways, so no graph library is involved."""
