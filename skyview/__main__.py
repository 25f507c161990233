from skyview.cli import launch

launch()
