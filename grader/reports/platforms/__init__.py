"""A Result in the formats of CI systems and hosted graders, one module each."""
