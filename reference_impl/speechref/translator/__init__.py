"""What requests of the two Translator protocols mean, and what is wrong with them. No I/O."""
