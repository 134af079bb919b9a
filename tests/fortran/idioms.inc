  ! The statements that must treat the type `thing` as a value. The module that includes this gives `set`, which makes a
  ! thing that stands for a number, and `number_of`, which finds that number again or gives -1 for a stale duplicate.

  function made(n) result(r)
    integer, intent(in) :: n
    type(thing) :: r
    call set(r, n)
  end function made

  function made_element(n) result(e)
    integer, intent(in) :: n
    type(element) :: e
    call set(e%v, n)
  end function made_element

  function made_pair() result(pair)
    type(thing) :: pair(2)
    call set(pair(1), 1)
    call set(pair(2), 2)
  end function made_pair

  subroutine expect_number(found, n, idiom)
    type(thing), intent(in) :: found
    integer, intent(in) :: n, idiom
    character(60) :: claim
    integer :: got
    got = number_of(found)
    write (claim, '(a, i0, a, i0, a, i0)') 'idiom ', idiom, ' to give ', n, ', not ', got
    call expect(got == n .or. (got == -1 .and. all(never_stale /= idiom) .and. may_be_stale), trim(claim))
  end subroutine expect_number

  subroutine try_idioms()
    integer :: idiom
    do idiom = 1, 29
      call try(idiom)
    end do
  end subroutine try_idioms

  ! Each statement is followed by changing or ending its source.
  subroutine try(idiom)
    integer, intent(in) :: idiom
    type(thing) :: r, s, rs(2)
    type(thing), allocatable :: a(:), b(:), one
    class(thing), allocatable :: any_kind
    type(element) :: e, e2, ef(2)
    type(element), allocatable :: es(:), tmp(:)
    type(row) :: x, x2, saved
    type(block_of_elements) :: y, y2
    integer :: i
    allocate (a(2), es(2), x%vs(2), y%es(2))
    call set(r, 3)
    call set(e%v, 3)
    do i = 1, 2
      call set(rs(i), i); call set(a(i), i); call set(es(i)%v, i)
      call set(x%vs(i), i); call set(y%es(i)%v, i); call set(ef(i)%v, i)
    end do
    select case (idiom)
    case (1); rs = rs([2, 1]); call holds(rs(1), 2); call holds(rs(2), 1)
    case (2); a = [a, r]; call set(r, 9); call expect(size(a) == 3, 'growth'); call holds(a(3), 3); call holds(a(1), 1)
    case (3); a = a(2:); call expect(size(a) == 1, 'a shorter array'); call holds(a(1), 2)
    case (4); b = a; deallocate (a); call holds(b(2), 2)
    case (5); allocate (tmp(3)); tmp(1:2) = es; deallocate (es); call holds(tmp(2)%v, 2); call holds(tmp(1)%v, 1)
    case (6); saved = x; deallocate (x%vs); x = saved; call holds(x%vs(2), 2); deallocate (x%vs); call holds(saved%vs(1), 1)
    case (7); es(1) = made_element(5); call holds(es(1)%v, 5)
    case (8); ef(2) = made_element(5); call holds(ef(2)%v, 5)
    case (9); es = [es, e]; call set(e%v, 9); call holds(es(3)%v, 3); call holds(es(1)%v, 1)
    case (10); x2 = x; call set(x%vs(1), 9); call holds(x2%vs(1), 1)
    case (11); s = made(4); call holds(s, 4); call holds(made(6), 6)
    case (12); e2 = element(1, r); call set(r, 9); call holds(e2%v, 3)
    case (13); tmp = es; call set(es(1)%v, 9); call holds(tmp(1)%v, 1)
    case (14); s = a(1); a(1) = a(2); a(2) = s; call holds(a(1), 2); call holds(a(2), 1); r = r; call holds(r, 3)
    case (15); allocate (one, source=r); allocate (b, source=a); call set(r, 9); deallocate (a)
      call holds(one, 3); call holds(b(2), 2)
    case (16)
      !$omp parallel do private(s) firstprivate(r)
      do i = 1, 8
        call set(s, i); call expect_number(s, i, idiom); call expect_number(r, 3, idiom); call set(r, 3)
      end do
      call holds(r, 3)
    case (17); allocate (any_kind); any_kind = r; call set(r, 9); call holds(any_kind, 3)
    case (18); e2 = e; call set(e%v, 9); call holds(e2%v, 3); e2 = e; call holds(e2%v, 9)
    case (19); y2 = y; deallocate (y%es); y = y2; deallocate (y2%es); call holds(y%es(2)%v, 2)
    case (20); ef = ef([2, 1]); call holds(ef(1)%v, 2); call holds(ef(2)%v, 1)
    case (21); es = es(2:); call holds(es(1)%v, 2)
    case (22); rs = r; call set(r, 9); call holds(rs(2), 3); call holds(rs(1), 3)
    case (23); e2 = es(1); es(1) = es(2); es(2) = e2; call holds(es(1)%v, 2); call holds(es(2)%v, 1)
    case (24); a = a(2:1:-1); call holds(a(1), 2); call holds(a(2), 1)
    case (25); ef = es; deallocate (es); call holds(ef(2)%v, 2)
    case (26); call move_alloc(a, b); call holds(b(2), 2)
    case (27); rs = [r, a(1)]; call set(r, 9); call holds(rs(1), 3)
    case (28); rs = made_pair(); call holds(rs(2), 2)
    case (29)
      call set(s, 9)
      !$omp parallel do private(r) lastprivate(s)
      do i = 1, 8
        call set(r, i); call expect_number(r, i, idiom); call set(s, i)
      end do
      call holds(s, 8)
    end select

  contains

    subroutine holds(found, n)
      type(thing), intent(in) :: found
      integer, intent(in) :: n
      call expect_number(found, n, idiom)
    end subroutine holds
  end subroutine try
