"""What a variant hands to the rest of the product: keys and printable blocks. Plain data."""
