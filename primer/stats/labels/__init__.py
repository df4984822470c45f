"""Labels decide, never position: the one step that lines up labeled inputs."""
