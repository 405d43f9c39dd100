"""What a feature is given, and where it registers its actions and workspaces."""
