from lanthorn.startup import leave_the_working_folder

if __name__ == "__main__":
    leave_the_working_folder()

    from lanthorn.cli.main import main

    main()
