"""From any picture of one line to a strip: the graph, and how its network is trained."""
