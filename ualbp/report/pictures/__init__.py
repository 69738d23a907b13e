"""The drawing behind the plots. Most of these modules load matplotlib when imported."""
