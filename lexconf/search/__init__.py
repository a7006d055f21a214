"""All close pairs and nearest neighbours, on one machine or on a cluster."""
