"""Running an application, and what stands between it and the network."""
