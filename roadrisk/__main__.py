from roadrisk.cli import main

main(prog_name="roadrisk")
