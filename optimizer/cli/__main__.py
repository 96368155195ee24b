from optimizer.cli.app import build_app

build_app()(prog_name="windrow")
