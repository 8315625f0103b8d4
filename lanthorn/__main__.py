from lanthorn.cli.main import main

main()
