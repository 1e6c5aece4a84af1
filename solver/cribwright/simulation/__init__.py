"""Simulated candidates, for the demo and the benchmarks."""
