  ! ---- What C does not need ----------------------------------------------------------------------

  ! The sizes above are those of a 64-bit machine. Elsewhere this line does not compile.
  integer(merge(c_int, -1, c_intptr_t == c_int64_t)), parameter, private :: needs_64_bits = 0

  private :: string_length, message_length

contains

  ! Strings have explicit lengths: gfortran keeps a deferred one in a variable that threads share.
  pure integer function string_length(string)
    type(c_ptr), intent(in) :: string
    interface
      pure integer(c_size_t) function strlen(string) bind(c)
        import
        type(c_ptr), value :: string
      end function
    end interface
    string_length = 0
    if (c_associated(string)) string_length = int(strlen(string))
  end function

  pure integer function message_length(error)
    type(bmc_error), intent(in) :: error
    do message_length = 0, size(error%message) - 1
      if (error%message(message_length + 1) == c_null_char) exit
    end do
  end function

  ! `text` as an argument for the library: without trailing blanks, and ended by NUL.
  pure function bmc_c_string(text) result(string)
    character(len=*), intent(in) :: text
    character(len=len_trim(text) + 1, kind=c_char) :: string
    string = trim(text)//c_null_char
  end function

  ! A copy of a string that the library lends; empty for NULL.
  function bmc_string(string) result(text)
    type(c_ptr), intent(in) :: string
    character(len=string_length(string)) :: text
    character(kind=c_char), pointer :: letters(:)
    if (len(text) == 0) return
    call c_f_pointer(string, letters, [len(text)])
    text = transfer(letters, text)
  end function

  ! The message of an error; empty if it holds none.
  pure function bmc_message(error) result(text)
    type(bmc_error), intent(in) :: error
    character(len=message_length(error)) :: text
    if (len(text) > 0) text = transfer(error%message(:len(text)), text)
  end function

  ! The particle at an address that the library lends; not associated for NULL.
  function bmc_as_particle(address) result(particle)
    type(c_ptr), intent(in) :: address
    type(bmc_particle), pointer :: particle
    particle => null()
    if (c_associated(address)) call c_f_pointer(address, particle)
  end function
