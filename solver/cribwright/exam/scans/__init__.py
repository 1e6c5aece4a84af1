"""What a sitting keeps of its scanned scripts. Reading the images is the job of `cribwright.scan`."""
