"""The workflow's pages. They read offers and call acts, and hold no rule of their own."""
