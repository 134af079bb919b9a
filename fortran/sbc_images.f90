! Images: the whole state of a region, rule or level set in one allocatable array, which the C library reads as a handle.
!
! Fortran copies and ends objects without telling their type: in array constructors, sections, source= and OpenMP's
! clauses. With such an array, and no finaliser, each of those is right. A call fills a draft that the library lends,
! and then stores it. Defined assignment is for scalars only, since an elemental one never reallocates its left side.
module sbc_images
  use, intrinsic :: iso_c_binding, only: c_associated, c_int32_t, c_int64_t, c_loc, c_null_ptr, c_ptr
  use sbc_c
  use sbc_errors, only: outcome
  use sbc_lists, only: is_true
  implicit none
  private
  public :: image, image_handle, new_draft, store_draft, copy_image, free_image

  ! The entries of a head: a mark, the length in use, and the contents' own number.
  integer, parameter :: tag = 1, length = 2, serial = 3
  integer(c_int64_t), parameter :: is_image = 2_c_int64_t**62

  ! gfortran leaves OpenMP's private copy undefined, but for which of its components are allocated. So the words count
  ! only while they begin with the head.
  type :: image
    integer(c_int64_t) :: head(4) = 0
    integer(c_int64_t), allocatable :: words(:)
  end type image

contains

  ! NULL if the object is unset.
  type(c_ptr) function image_handle(own)
    type(image), intent(in), target :: own
    image_handle = c_null_ptr
    if (.not. allocated(own%words)) return
    if (own%head(tag) /= is_image) return
    if (all(own%words(:serial) == own%head(:serial))) image_handle = c_loc(own%words)
  end function image_handle

  ! NULL after a failure. With `keep`, it starts with the image's contents.
  type(c_ptr) function new_draft(kind, own, problem, keep) result(draft)
    integer(c_int32_t), value :: kind
    type(image), intent(in), target :: own
    type(outcome), intent(inout) :: problem
    logical, intent(in), optional :: keep
    draft = c_null_ptr
    if (problem%status /= SBC_OK) return
    if (is_true(keep) .or. .not. allocated(own%words)) then
      draft = sbc_image_draft(kind, image_handle(own), 1_c_int32_t)
    else
      draft = sbc_image_draft(kind, c_loc(own%head), 0_c_int32_t)
    end if
    if (.not. c_associated(draft)) call problem%allocation(1)
  end function new_draft

  ! Gives the draft back. After a failure the image is unset, but keeps its memory.
  subroutine store_draft(kind, draft, own, problem)
    integer(c_int32_t), value :: kind
    type(c_ptr), value :: draft
    type(image), intent(inout) :: own
    type(outcome), intent(inout) :: problem
    integer(c_int64_t) :: needed, capacity
    do while (problem%status == SBC_OK)
      capacity = 0
      if (allocated(own%words)) then
        capacity = size(own%words, kind=c_int64_t)
        needed = sbc_image_store(kind, draft, capacity, own%words)
      else
        needed = sbc_image_store(kind, draft, capacity)
      end if
      if (needed <= capacity) then
        own%head = own%words(:size(own%head))
        return
      end if
      call reallocate(own%words, max(needed, capacity + capacity / 2), problem)
    end do
    call sbc_image_drop(kind, draft)
    own%head = 0
  end subroutine store_draft

  subroutine reallocate(words, capacity, problem)
    integer(c_int64_t), allocatable, intent(out) :: words(:)
    integer(c_int64_t), intent(in) :: capacity
    type(outcome), intent(inout) :: problem
    integer :: stat
    allocate (words(capacity), stat=stat)
    call problem%allocation(stat)
  end subroutine reallocate

  ! Assignment, which has no way to report a failure but to stop.
  subroutine copy_image(to, from)
    type(image), intent(inout) :: to
    type(image), intent(in) :: from
    type(outcome) :: problem
    logical :: fits
    if (.not. c_associated(image_handle(from))) then
      to%head = 0
      return
    end if
    fits = allocated(to%words)
    if (fits) fits = size(to%words, kind=c_int64_t) >= from%head(length)
    if (.not. fits) call reallocate(to%words, from%head(length), problem)
    call problem%report('assignment')
    to%words(:from%head(length)) = from%words(:from%head(length))
    to%head = from%head
  end subroutine copy_image

  subroutine free_image(kind, own)
    integer(c_int32_t), value :: kind
    type(image), intent(inout), target :: own
    if (.not. allocated(own%words)) return
    call sbc_image_forget(kind, c_loc(own%head))
    deallocate (own%words)
  end subroutine free_image
end module sbc_images
